/**
 * The spot, yield and rate that a chain's forwards imply. The forwards depend on early-exercise premiums, and those on
 * the spot and the yield, so the two are found in turn until they settle.
 */
import { EngineError } from '../errors.ts';
import { Curve, type CurveInput } from '../models/curve.ts';
import { Carry, curveThrough, type CarryTerms } from './carry.ts';
import { leastSquares, straightLine } from './least-squares.ts';
import { forwardsOf, nearestTheMoney, pairsOf, type Pair } from './parity.ts';
import type { ChainAnalysis, ImpliedForward, OptionChain, OptionQuote } from './types.ts';

/** The rounds end when no forward moves by more than this fraction of its error. Three or four are usual. */
const SETTLED = { errors: 0.05, rounds: 20 };
/** The size of a usual yield, and of its change from one expiry to the next. Larger ones, as at a dividend, cost little more. */
const USUAL_YIELD = 0.02;
/** A spot disagrees with the nearest forward if this yield and this many errors do not bridge the gap. */
const BRIDGE = { yield: 0.05, errors: 3 };
/** The job format's limits. */
const YIELD_RANGE = { least: -1, most: 2 };

type Implied = Pick<ChainAnalysis, 'impliedSpot' | 'impliedForwards'> & { carry: Carry };

function dividendsOf({ dividends = [] }: Pick<OptionChain, 'dividends'>): CarryTerms['dividends'] {
  return dividends.filter(({ time, amount }) => time > 0 && amount > 0).sort((a, b) => a.time - b.time);
}

function spotBehind(carry: Carry, { expiry, forward }: ImpliedForward): number {
  return carry.spot + (forward - carry.forward(expiry)) / carry.growth(expiry);
}

/** The smoothest yield, with a value up to each expiry, that meets the forwards within their errors; then its mean. */
function fitYield(terms: CarryTerms, forwards: ImpliedForward[]): CurveInput {
  const times = forwards.map(({ expiry }) => expiry);
  const residuals = (values: number[]): number[] => {
    const carry = new Carry({ ...terms, yield: { times, values } });
    return [
      ...forwards.map(({ expiry, forward, error }) => (carry.forward(expiry) - forward) / error),
      ...values.map((value, k) => Math.asinh((value - (k === 0 ? 0 : values[k - 1])) / USUAL_YIELD)),
    ];
  };
  const values = leastSquares(
    residuals,
    times.map(() => ({ start: 0, ...YIELD_RANGE })),
  );
  if (times.length === 1) return values[0];
  const last = times[times.length - 1];
  return curveThrough(forwards, values, Curve.from({ times, values }).integral(0, last) / last);
}

function firstCarry(chain: OptionChain, pairs: Pair[][]): Carry {
  const nearest = pairs.length > 0 ? nearestTheMoney(pairs[0])[0] : undefined;
  const spot = chain.spot ?? (nearest && nearest.call.strike + nearest.difference);
  if (spot === undefined) {
    throw new EngineError('invalid-job', 'spot is missing: it is needed, as no strike has both a call and a put');
  }
  const { exercise, rate } = chain;
  return new Carry({ exercise, rate, spot, yield: chain.yield ?? 0, dividends: dividendsOf(chain) });
}

function haveSettled(before: ImpliedForward[], after: ImpliedForward[]): boolean {
  const isStill = ({ forward, error }: ImpliedForward, k: number): boolean =>
    Math.abs(forward - before[k].forward) <= SETTLED.errors * error;
  return before.length > 0 && after.every(isStill);
}

export function implyCarry(chain: OptionChain, quotes: readonly OptionQuote[]): Implied {
  const pairs = pairsOf(quotes);
  const first = firstCarry(chain, pairs);
  let implied: Implied = { carry: first, impliedForwards: [] };
  for (let round = 0; pairs.length > 0 && round < SETTLED.rounds; round++) {
    const impliedForwards = forwardsOf(implied.carry, pairs);
    const [nearest] = impliedForwards;
    const spot = spotBehind(first, nearest);
    const tolerance = BRIDGE.errors * nearest.error + BRIDGE.yield * nearest.expiry * spot;
    const stands = chain.spot !== undefined && (chain.holdSpot === true || Math.abs(chain.spot - spot) <= tolerance);
    const terms = { ...first.terms, spot: stands ? first.spot : spot };
    const carry = new Carry({ ...terms, yield: chain.yield ?? fitYield(terms, impliedForwards) });
    const isSettled = haveSettled(implied.impliedForwards, impliedForwards);
    implied = { carry, impliedForwards, impliedSpot: { spot, tolerance } };
    if (isSettled) break;
  }
  return implied;
}

export interface RateEstimate {
  rate: number;
  error: number;
}

/** Against the strike, a European call less its put has the slope −D. */
function rateFromBoxes(pairs: Pair[][]): RateEstimate | undefined {
  const readings = pairs.flatMap((own) => {
    const { slope, slopeError } = straightLine(
      own.map(({ call, difference: y, error }) => ({ x: call.strike, y, error })),
    );
    const { expiry } = own[0].call;
    return own.length > 2 && slope < 0 ? { rate: -Math.log(-slope) / expiry, weight: (expiry / slopeError) ** 2 } : [];
  });
  const weight = readings.reduce((sum, reading) => sum + reading.weight, 0);
  if (weight === 0) return undefined;
  return { rate: readings.reduce((sum, own) => sum + own.rate * own.weight, 0) / weight, error: weight ** -0.5 };
}

/** American quotes show only the rate less the yield: this is the rate at which no further yield is needed. */
function rateFromForwards(chain: Omit<OptionChain, 'rate'>, pairs: Pair[][]): RateEstimate | undefined {
  if (pairs.length < 2) return undefined;
  let estimate = { rate: 0, error: Infinity };
  let carry = firstCarry({ ...chain, spot: undefined, rate: 0 }, pairs);
  for (let round = 0; round < SETTLED.rounds; round++) {
    const forwards = forwardsOf(carry, pairs);
    const { slope, slopeError } = straightLine(
      forwards.map((own) => ({ x: own.expiry, y: Math.log(spotBehind(carry, own)), error: own.error / own.forward })),
    );
    estimate = { rate: estimate.rate + slope, error: slopeError };
    if (!(Math.abs(estimate.rate) < 1)) return undefined;
    if (Math.abs(slope) <= SETTLED.errors * slopeError) break;
    carry = new Carry({ ...carry.terms, rate: estimate.rate, spot: spotBehind(carry, forwards[0]) });
  }
  return estimate;
}

export function implyRate(chain: Omit<OptionChain, 'rate'>, quotes: readonly OptionQuote[]): RateEstimate | undefined {
  const pairs = pairsOf(quotes);
  return chain.exercise === 'european' ? rateFromBoxes(pairs) : rateFromForwards(chain, pairs);
}
