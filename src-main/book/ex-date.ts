/**
 * Whether an option should be exercised before a dividend goes ex, if the spots stay where they are.
 *
 * Just before the drop an American holder chooses between the payoff at today's spots and the option as it stands
 * just after: valued on the ex-date, at spots less the dividends. The engine prices the second. A Bermudan holder
 * chooses on the last exercise date before the ex-date, and the engine says whether to exercise on that day.
 */
import { buildPayoff, intrinsic, isLong, type Job, type Result } from '../../src-engine/index.ts';
import type { ExDateWarning, IsoDate, Market, MarketAsset } from '../api.ts';
import { daysBetween } from '../dates.ts';
import { listed } from '../text.ts';
import { jobOn, type ResolvedOption } from './resolve.ts';

/** Further ahead, today's spots say little about the decision. */
const HORIZON_DAYS = 31;
/** The share of a spot that is left when a dividend would take all of it: a job's spots must be above zero. */
export const SMALLEST_REMAINDER = 1e-9;

/** A job whose result settles the question for one ex-date. */
export interface ExDateTest {
  job: Job;
  warningFrom(result: Result): ExDateWarning | null;
}

function paidOn(exDate: IsoDate, { dividends }: MarketAsset): number {
  return dividends.reduce((sum, dividend) => sum + (dividend.exDate === exDate ? dividend.amount : 0), 0);
}

function afterDrop(exDate: IsoDate, market: Market): Market {
  const spotOf = (asset: MarketAsset) => Math.max(asset.spot - paidOn(exDate, asset), SMALLEST_REMAINDER * asset.spot);
  return { ...market, assets: market.assets.map((asset) => ({ ...asset, spot: spotOf(asset) })) };
}

function warning({ terms, market }: ResolvedOption, exDate: IsoDate, when: string): ExDateWarning {
  const names = market.assets.filter((asset) => paidOn(exDate, asset) > 0).map(({ name }) => name);
  const kind = terms.quantity > 0 ? 'exercise' : 'assignment';
  const advice = kind === 'exercise' ? `exercise ${when}` : `expect to be assigned ${when}`;
  const event = `${listed(names)} ${names.length === 1 ? 'goes' : 'go'} ex-dividend on ${exDate}`;
  return { kind, exDate, names, message: `${event}: at today's spots, ${advice}.` };
}

function priceOnly(full: Job): Job {
  const job: Job = { ...full, outputs: [] };
  return isLong(job) ? { ...job, accuracy: 'fast' } : job;
}

function testOf(option: ResolvedOption, exDate: IsoDate): ExDateTest[] {
  const { terms, market, date } = option;
  const payoff = buildPayoff(option.job.contract);
  const dropped = afterDrop(exDate, market);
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
      before > price + errorEstimate ? warning(option, exDate, 'on the last trading day before') : null;
    return [{ job: priceOnly(jobOn(exDate, terms, dropped)), warningFrom }];
  }
  const lastChance = terms.exercise
    .filter((day) => day >= date && day < exDate)
    .sort()
    .at(-1);
  if (!lastChance) return [];
  const warningFrom = ({ exerciseNow }: Result) => (exerciseNow ? warning(option, exDate, `on ${lastChance}`) : null);
  return [{ job: priceOnly(jobOn(lastChance, terms, market)), warningFrom }];
}

/** One for each upcoming ex-date at which exercising might be right, the earliest first. */
export function exDateTests(option: ResolvedOption): ExDateTest[] {
  const { terms, market, date } = option;
  const upcoming = market.assets
    .flatMap(({ dividends }) => dividends.map(({ exDate }) => exDate))
    .filter((exDate) => exDate > date && exDate <= terms.expiry && daysBetween(date, exDate) <= HORIZON_DAYS);
  return [...new Set(upcoming)].sort().flatMap((exDate) => testOf(option, exDate));
}
