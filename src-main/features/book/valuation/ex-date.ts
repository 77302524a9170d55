/**
 * Whether an option should be exercised before a dividend goes ex, if the spots stay where they are.
 *
 * Just before the drop an American holder chooses between the payoff at today's spots and the option as it stands
 * just after: valued on the ex-date, at spots less the dividends. The engine prices the second. A Bermudan holder
 * chooses on the last exercise date before the ex-date, and the engine says whether to exercise on that day.
 */
import { buildPayoff, intrinsic, isLong, type Job, type Result } from '../../../../src-engine/index.ts';
import { addDays, dateAfter, datedSentence, daysBetween, type IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import type { ExDateWarning } from './api.ts';
import { dividendsPaid, exDatesBetween, marketAfter } from './dividends.ts';
import { jobOn, type ResolvedOption } from './resolve.ts';

/** Further ahead, today's spots say little about the decision. */
const HORIZON_DAYS = 31;

/** A job whose result settles the question for one ex-date. */
export interface ExDateTest {
  job: Job;
  warningFrom(result: Result): ExDateWarning | null;
}

/** A Bermudan option has a `lastChance`. */
function warning({ terms, market }: ResolvedOption, exDate: IsoDate, lastChance?: IsoDate): ExDateWarning {
  const names = market.assets
    .filter((asset) => dividendsPaid(asset, addDays(exDate, -1), exDate) > 0)
    .map(({ name }) => name);
  const kind = terms.quantity > 0 ? 'exercise' : 'assignment';
  const advice = kind === 'exercise' ? 'exercise' : 'expect to be assigned';
  const sentence = datedSentence((dateText) => {
    const event = `${listed(names)} ${names.length === 1 ? 'goes' : 'go'} ex-dividend on ${dateText(exDate)}`;
    return `${event}: at today's spots, ${advice} on ${lastChance ? dateText(lastChance) : 'the last trading day before'}.`;
  });
  return { kind, exDate, names, ...sentence };
}

function priceOnly(full: Job): Job {
  const job: Job = { ...full, outputs: [] };
  return isLong(job) ? { ...job, accuracy: 'fast' } : job;
}

function testOf(option: ResolvedOption, exDate: IsoDate): ExDateTest[] {
  const { terms, market, date } = option;
  const payoff = buildPayoff(option.job.contract);
  const dropped = marketAfter(market, addDays(exDate, -1), exDate);
  const [before, after] = [market, dropped].map(({ assets }) =>
    intrinsic(
      payoff,
      assets.map(({ spot }) => spot),
    ),
  );
  // Unless the drop lowers the payoff, waiting for it loses nothing.
  if (terms.exercise === 'european' || after >= before) return [];
  if (terms.exercise === 'american') {
    const warningFrom = ({ price, errorEstimate }: Result) =>
      before > price + errorEstimate ? warning(option, exDate) : null;
    return [{ job: priceOnly(jobOn(exDate, terms, dropped)), warningFrom }];
  }
  const lastChance = terms.exercise
    .filter((day) => day >= date && day < exDate)
    .sort()
    .at(-1);
  if (!lastChance) return [];
  const warningFrom = ({ exerciseNow }: Result) => (exerciseNow ? warning(option, exDate, lastChance) : null);
  return [{ job: priceOnly(jobOn(lastChance, terms, market)), warningFrom }];
}

/** Whether the option's own valuation leaves room for exercising before an ex-date. */
function mayBeExercisedBefore(exDate: IsoDate, date: IsoDate, { boundary }: Result): boolean {
  if (!boundary?.next) return !boundary?.heldToExpiry;
  const first = dateAfter(date, boundary.next.time);
  return boundary.next.eve ? first <= exDate : first < exDate;
}

/** One for each upcoming ex-date at which exercising might be right, the earliest first. `result` is the option's. */
export function exDateTests(option: ResolvedOption, result: Result): ExDateTest[] {
  const { terms, market, date } = option;
  return exDatesBetween(market, date, terms.expiry)
    .filter((exDate) => daysBetween(date, exDate) <= HORIZON_DAYS && mayBeExercisedBefore(exDate, date, result))
    .flatMap((exDate) => testOf(option, exDate));
}
