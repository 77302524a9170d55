/** The day and the exercise style of a chain: from the user, from the files, or else a question. */
import type { ChainInputs, ChainNeed, IsoDate } from '../api.ts';
import { ServiceError } from '../errors.ts';
import { isEuropean } from '../imports/names.ts';
import { listed } from '../text.ts';
import type { FileQuote } from './read.ts';

/** What a calibration has to say for itself, gathered on the way. */
export interface Remarks {
  needs: ChainNeed[];
  assumptions: string[];
  warnings: string[];
}

const latest = (dates: (IsoDate | undefined)[]): IsoDate | undefined =>
  dates.reduce((last, date) => (date && (!last || date > last) ? date : last), undefined);

function statedDate(quotes: FileQuote[], remarks: Remarks): IsoDate | undefined {
  const dates = [...new Set(quotes.flatMap(({ quoteDate, title }) => quoteDate ?? title.stamp?.session ?? []))].sort();
  if (dates.length > 1) {
    throw new ServiceError('bad-file', `The quotes are of ${listed(dates)}: a chain must be of one day.`);
  }
  const { stamp } = quotes[0].title;
  if (stamp && stamp.session !== stamp.written) {
    remarks.assumptions.push(
      `The file was saved on ${stamp.written}, outside a trading day’s hours, so its quotes are taken as those of ${stamp.session}.`,
    );
  }
  return dates.at(0);
}

export function settleDate(quotes: FileQuote[], inputs: ChainInputs, remarks: Remarks): IsoDate | undefined {
  const lastTrade = latest(quotes.map((quote) => quote.lastTrade));
  const date = inputs.quoteDate ?? statedDate(quotes, remarks);
  if (date) {
    if (lastTrade && lastTrade > date) remarks.warnings.push(`The file has trades of ${lastTrade}, after ${date}.`);
    return date;
  }
  if (lastTrade)
    remarks.assumptions.push(`The quotes are taken as those of ${lastTrade}, the day of the latest trade.`);
  else remarks.needs.push({ input: 'quoteDate', message: 'The file does not say on which day the quotes were taken.' });
  return lastTrade;
}

export function isEuropeanQuote({ root, name }: FileQuote): boolean {
  return isEuropean(root, name, true);
}

export function settleExercise(quotes: FileQuote[], inputs: ChainInputs, remarks: Remarks): ChainInputs['exercise'] {
  if (inputs.exercise) return inputs.exercise;
  const [{ root, title }] = quotes;
  if (quotes.every(isEuropeanQuote)) {
    remarks.assumptions.push(`The options are taken as European, as those listed under ${root} are.`);
    return 'european';
  }
  if (title.isIndex || root === '') {
    remarks.needs.push({
      input: 'exercise',
      message: 'The file does not say if the options are American or European.',
    });
    return undefined;
  }
  remarks.assumptions.push('The options are taken as American, as those listed on US shares and funds are.');
  return 'american';
}
