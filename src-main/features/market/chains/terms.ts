/** The day and the exercise style of a chain: from the user, from the files, or else a question. */
import type { IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import { isEuropean } from '../symbols/names.ts';
import type { ChainInputs, ChainNeed } from './api.ts';
import type { FileQuote } from './read.ts';

/** What a calibration has to say for itself, gathered on the way. */
export interface Remarks {
  needs: ChainNeed[];
  assumptions: string[];
  warnings: string[];
}

const latest = (dates: (IsoDate | undefined)[]): IsoDate | undefined =>
  dates.reduce((last, date) => (date && (!last || date > last) ? date : last), undefined);

const dayOf = ({ quoteDate, title }: FileQuote): IsoDate | undefined => quoteDate ?? title.stamp?.session;

function daysAmong(quotes: FileQuote[]): IsoDate[] {
  const inFiles = [...new Set(quotes.map(({ fileDays }) => fileDays))].flat();
  return [...new Set([...inFiles, ...quotes.flatMap((quote) => dayOf(quote) ?? [])])].sort();
}

/** Among quotes of several days, the day given picks its own. Otherwise it overrules what the files say. */
export function quotesOfDay(quotes: FileQuote[], day?: IsoDate): FileQuote[] {
  return quotes.some((quote) => day && dayOf(quote) === day)
    ? quotes.filter((it) => (dayOf(it) ?? day) === day)
    : quotes;
}

function askForDay(days: IsoDate[], given?: IsoDate): ChainNeed {
  const span = days.length > 3 ? `${days.length} days, from ${days[0]} to ${days[days.length - 1]}` : listed(days);
  const fault = given ? `none is of ${given}` : 'a chain must be of one day';
  return { input: 'quoteDate', message: `The quotes are of ${span}: ${fault}.` };
}

function remarkOnStamp(quotes: FileQuote[], remarks: Remarks): void {
  const { stamp } = quotes[0].title;
  if (stamp && stamp.session !== stamp.written) {
    remarks.assumptions.push(
      `The file was saved on ${stamp.written}, outside a trading day’s hours, so its quotes are taken as those of ${stamp.session}.`,
    );
  }
}

export function settleDate(quotes: FileQuote[], inputs: ChainInputs, remarks: Remarks): IsoDate | undefined {
  const lastTrade = latest(quotes.map((quote) => quote.lastTrade));
  const days = daysAmong(quotes);
  if (days.length > 1 && !quotes.some((quote) => inputs.quoteDate && dayOf(quote) === inputs.quoteDate)) {
    remarks.needs.push(askForDay(days, inputs.quoteDate));
    return undefined;
  }
  if (!inputs.quoteDate) remarkOnStamp(quotes, remarks);
  const date = inputs.quoteDate ?? days.at(0);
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
