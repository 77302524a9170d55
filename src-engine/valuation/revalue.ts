/**
 * A job's price at many other spots, from one solve: the exercise boundary does not depend on where the spots are.
 *
 * With V the job's own price at today's spots S₀, and A the method's answer at any spots, the price at S is
 * V + A(S) − A(S₀). So it is exactly V at S₀, and a small move shows none of the difference between V and A.
 */
import { buildProblem, mayExerciseToday, type Problem } from '../job/problem.ts';
import { parseJob } from '../job/parse.ts';
import { EngineError } from '../errors.ts';
import type { Result } from '../job/result.ts';
import type { Accuracy, Job, JobInput } from '../job/schema.ts';
import type { Progress } from '../methods/method.ts';
import { intrinsic } from '../payoffs/payoff.ts';
import { resume, type Prepared } from './steps.ts';
import { value, valueWhole } from './value.ts';

export type SpotPrice = Pick<Result, 'price' | 'errorEstimate'>;
type Spots = readonly number[];

/** The solve answers for spots at which its error is within this fraction of the notional. Others get a valuation each. */
const WANTED_ERROR: Record<Accuracy, number> = { fast: 1e-3, standard: 2e-4, high: 2e-5 };
/**
 * A solve that is less certain even at today's spots belongs to a slow method, for which a valuation each would take
 * hours over a history. It answers wherever its error is within this multiple of that one, and says how large it is.
 */
const ERROR_GROWTH = 3;
/** Up to this many assets, the solve must also reach each one's own extremes. */
const FEW_ASSETS = 3;

/** The spot vectors that lie furthest out. */
function anchorsAmong({ payoff }: Problem, all: Spots[]): Spots[] {
  const size = all[0].length;
  const measures = [(spots: Spots) => payoff.level(spots)];
  if (size <= FEW_ASSETS) measures.push(...all[0].map((_, i) => (spots: Spots) => spots[i]));
  const ends = measures.flatMap((measure) => {
    const sorted = all.toSorted((a, b) => measure(a) - measure(b));
    return [sorted[0], sorted[sorted.length - 1]];
  });
  return [...new Set(ends)];
}

/** Answers from the solve; null where it cannot vouch for the price. */
function reuse(job: Job, prepared: Prepared, own: SpotPrice, wanted: Spots[]): (spots: Spots) => SpotPrice | null {
  const [run] = prepared.runs;
  const { method, problem } = resume(buildProblem(job), run);
  const inProblem = (spots: Spots): number[] => problem.jobIndex.map((i) => spots[i]);
  const explorer = method.explore(problem, run.state, anchorsAmong(problem, wanted.map(inProblem)));
  const priceAt = (spots: Spots): SpotPrice | null => (explorer.priceAt ? explorer.priceAt(spots) : explorer.at(spots));
  const today = priceAt(inProblem(job.market.assets.map(({ spot }) => spot)));
  if (!today) return () => null;
  const offset = own.price - today.price;
  const todaysError = today.errorEstimate + Math.abs(offset);
  const largestError = Math.max(WANTED_ERROR[job.accuracy] * problem.notional, ERROR_GROWTH * todaysError);
  return (jobSpots) => {
    const spots = inProblem(jobSpots);
    const figures = priceAt(spots);
    if (!figures) return null;
    const floor = mayExerciseToday(problem) ? intrinsic(problem.payoff, spots) : 0;
    if (figures.price <= floor && figures.errorEstimate <= largestError) return { ...figures, price: floor };
    const errorEstimate = figures.errorEstimate + Math.abs(offset);
    return errorEstimate <= largestError ? { price: Math.max(figures.price + offset, floor), errorEstimate } : null;
  };
}

function checkSpots(all: readonly Spots[], size: number): void {
  const place = all.findIndex((spots) => spots.length !== size || !spots.every((spot) => spot > 0 && spot < Infinity));
  if (place < 0) return;
  const rule = `it must have a spot above 0 for each of the ${size} assets`;
  throw new EngineError('invalid-job', `spots[${place}] is [${all[place].join(', ')}]: ${rule}`);
}

/** The price at each vector of spots, which are in the job's order. The job's `outputs` are ignored. */
export function revalue(input: JobInput, spots: readonly Spots[], progress?: Progress): SpotPrice[] {
  const job = parseJob({ ...input, outputs: [] });
  const { assets } = job.market;
  checkSpots(spots, assets.length);
  const { prepared, result: own } = valueWhole(job, () => progress?.(0));
  const isToday = (each: Spots): boolean => each.every((spot, i) => spot === assets[i].spot);
  const others = spots.filter((each) => !isToday(each));
  const reused = others.length > 0 ? reuse(job, prepared, own, others) : () => null;
  return spots.map((each, index) => {
    const advance = (fraction: number): void => progress?.((index + fraction) / spots.length);
    const afresh = (): Result => {
      const market = { ...job.market, assets: assets.map((asset, i) => ({ ...asset, spot: each[i] })) };
      return value({ ...job, market }, advance);
    };
    advance(0);
    const { price, errorEstimate } = isToday(each) ? own : (reused(each) ?? afresh());
    return { price, errorEstimate };
  });
}
