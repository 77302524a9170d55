/** Spots, volatilities and correlations from the last log returns of adjusted closes, on the dates common to all. */
import type { IsoDate } from '../../../common/dates.ts';
import { nameKey } from '../../../common/names.ts';
import { counted, listed } from '../../../common/text.ts';
import type { FilesRequest, MarketPatch, PriceSeries } from '../calibrations/api.ts';
import { MAX_NAMES } from '../calibrations/draft.ts';
import type { HistoryRecord } from '../calibrations/fit-api.ts';
import { Unfit } from '../reading/unfit.ts';
import { correlationOf, DEFAULT_DECAY, sampleCovariance, shrunkCovariance, weightedCovariance } from './estimators.ts';
import { coverageWarnings, frequencyOf, jumpWarnings, TRADING_DAYS_PER_YEAR } from './history-warnings.ts';
import { alignedReturns } from './returns.ts';
import type { History, Series } from './series.ts';

/** A sample standard deviation needs two returns. */
const FEWEST_DATES = 3;
/** A column with more than this share of bad cells holds something other than prices, such as returns. */
const MOST_FAULTY_FRACTION = 0.25;

type Choices = Omit<FilesRequest, 'files'>;

function choose(all: Series[], names?: string[]): Series[] {
  const available = Map.groupBy(all, ({ name }) => nameKey(name));
  const unknown = names?.filter((name) => !available.has(nameKey(name))) ?? [];
  if (unknown.length > 0) {
    throw new Unfit(
      `The files have no prices for ${listed(unknown)}; they hold ${listed(all.map(({ name }) => name))}.`,
    );
  }
  const keys = new Set(names?.map(nameKey) ?? available.keys());
  const chosen = [...available].filter(([key]) => keys.has(key)).map(([, namesakes]) => namesakes);
  const twice = chosen.find((namesakes) => namesakes.length > 1);
  if (twice) {
    throw new Unfit(`${twice[0].name} is in both ${twice[0].file} and ${twice[1].file}: leave one out, or rename it.`);
  }
  if (chosen.length === 0)
    throw new Unfit(all.length > 0 ? 'Choose at least one name.' : 'No row of prices could be read.');
  if (chosen.length > MAX_NAMES) throw new Unfit(`There are ${chosen.length} names: choose at most ${MAX_NAMES}.`);
  const faulty = chosen.flat().find(({ closes, faults }) => faults > MOST_FAULTY_FRACTION * (closes.size + faults));
  if (faulty) {
    const { name, file, faults, firstFault } = faulty;
    const first = firstFault ? ` Line ${firstFault.line}: ${firstFault.message}.` : '';
    throw new Unfit(
      `${name} in ${file} does not look like daily prices: ${faults} of its cells are bad, or share a date.${first}`,
    );
  }
  return chosen.flat();
}

function pricesOf({ name, closes }: Series, asOf?: IsoDate): PriceSeries {
  const days = [...closes].filter(([date]) => !asOf || date <= asOf).sort(([a], [b]) => (a < b ? -1 : 1));
  return { name, dates: days.map(([date]) => date), closes: days.map(([, { adjusted }]) => adjusted) };
}

function tooFewDates(prices: PriceSeries[], common: number): Unfit {
  const [shortest] = prices.toSorted((a, b) => a.dates.length - b.dates.length);
  const endOf = ({ dates }: PriceSeries): IsoDate => dates.at(-1) ?? '';
  const [endsFirst] = prices.toSorted((a, b) => endOf(a).localeCompare(endOf(b)));
  const startsLater = prices.find(({ dates }) => shortest.dates.length > 0 && dates[0] > endOf(endsFirst));
  const cause = startsLater
    ? `${endsFirst.name} ends on ${endOf(endsFirst)}, before ${startsLater.name} starts on ${startsLater.dates[0]}.`
    : `${shortest.name} has the fewest prices, ${shortest.dates.length}.`;
  return new Unfit(`The assets have ${counted(common, 'date')} in common, and a fit needs ${FEWEST_DATES}. ${cause}`);
}

function estimate(
  returns: number[][],
  { estimator = 'sample', decay = DEFAULT_DECAY }: Choices,
): { covariance: number[][] } & Pick<HistoryRecord, 'estimator' | 'decay' | 'shrinkage'> {
  if (estimator === 'ewma') return { covariance: weightedCovariance(returns, decay), estimator, decay };
  if (estimator === 'ledoit-wolf') return { estimator, ...shrunkCovariance(returns) };
  return { covariance: sampleCovariance(returns), estimator };
}

/** `prices` are the histories to keep. */
export function fitHistories(histories: History[], choices: Choices): { patch: MarketPatch; prices: PriceSeries[] } {
  const { names, window = TRADING_DAYS_PER_YEAR, asOf } = choices;
  const series = choose(
    histories.flatMap((history) => history.series),
    names,
  );
  const prices = series.map((each) => pricesOf(each, asOf));
  const { dates, returns } = alignedReturns(prices, window);
  if (dates.length < FEWEST_DATES) throw tooFewDates(prices, dates.length);
  const [from, to] = [dates[0], dates[dates.length - 1]];
  const frequency = frequencyOf(dates);
  const { covariance, ...method } = estimate(returns, choices);
  const assets = series.map(({ name, closes }, i) => ({
    name,
    spot: closes.get(to)?.close,
    vol: Math.sqrt(frequency.returnsPerYear * covariance[i][i]),
  }));
  const record: HistoryRecord = {
    kind: 'history',
    files: [...new Set(series.map(({ file }) => file))],
    names: series.map(({ name }) => name),
    ...method,
    returnsPerYear: frequency.returnsPerYear,
    returns: dates.length - 1,
    from,
    to,
    warnings: [
      ...histories.flatMap((history) => history.warnings),
      ...coverageWarnings(prices, dates, window),
      ...frequency.warnings,
      ...assets
        .filter(({ vol }) => vol === 0)
        .map(({ name }) => `${name} never moves: its volatility and correlations are 0.`),
      ...prices.flatMap((each) => jumpWarnings(each, from)),
    ],
  };
  const patch = { asOf: to, assets, correlation: correlationOf(covariance), fits: [record] };
  return { patch, prices: frequency.isDaily ? prices : [] };
}
