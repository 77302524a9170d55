/** Reads price histories and fits a market to them, for the app and for the command line. */
import type { HistoryContents, HistoryFit, HistoryPreview, HistoryRequest } from '../api.ts';
import { Ambiguity } from '../tables/options.ts';
import { readTables } from '../tables/table.ts';
import { listed, nameKey } from '../text.ts';
import { MAX_NAMES } from './draft.ts';
import { DEFAULT_WINDOW, fitHistory } from './fit.ts';
import { readHistory, type History, type Series } from './series.ts';

const MOST_BAD_ROWS_LISTED = 100;

function contentsOf(histories: History[]): HistoryContents {
  const badRows = histories.flatMap((history) => history.badRows);
  const series = histories
    .flatMap((history) => history.series)
    .flatMap(({ name, closes }) => {
      const dates = [...closes.keys()].sort();
      return dates.length === 0 ? [] : [{ name, prices: dates.length, from: dates[0], to: dates[dates.length - 1] }];
    });
  return { series, badRows: badRows.slice(0, MOST_BAD_ROWS_LISTED), badRowCount: badRows.length };
}

function fitChosen(all: Series[], { names, window = DEFAULT_WINDOW }: HistoryRequest): HistoryFit | string {
  const available = Map.groupBy(all, ({ name }) => nameKey(name));
  const unknown = names?.filter((name) => !available.has(nameKey(name))) ?? [];
  if (unknown.length > 0)
    return `The files have no prices for ${listed(unknown)}; they hold ${listed(all.map(({ name }) => name))}.`;
  const keys = new Set(names?.map(nameKey) ?? available.keys());
  const chosen = [...available].filter(([key]) => keys.has(key)).map(([, namesakes]) => namesakes);
  const twice = chosen.find((namesakes) => namesakes.length > 1);
  if (twice) return `${twice[0].name} is in both ${twice[0].file} and ${twice[1].file}: leave one out, or rename it.`;
  if (chosen.length === 0) return all.length > 0 ? 'Choose at least one name.' : 'No row of prices could be read.';
  if (chosen.length > MAX_NAMES) return `There are ${chosen.length} names: choose at most ${MAX_NAMES}.`;
  return fitHistory(chosen.flat(), window);
}

export async function previewHistory(request: HistoryRequest): Promise<HistoryPreview> {
  try {
    const histories = (await readTables(request.files, request.options)).map(readHistory);
    const contents = contentsOf(histories);
    const fit = fitChosen(
      histories.flatMap(({ series }) => series),
      request,
    );
    if (typeof fit === 'string') return { status: 'unfit', reason: fit, ...contents };
    const warnings = [...histories.flatMap((history) => history.warnings), ...fit.warnings];
    return { status: 'fitted', fit: { ...fit, warnings }, ...contents };
  } catch (error) {
    if (error instanceof Ambiguity) return { status: 'question', question: error.question };
    throw error;
  }
}
