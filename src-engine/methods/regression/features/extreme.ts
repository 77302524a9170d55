/**
 * Features of a payoff on the greatest or least of the wᵢSᵢ. Spots are never negative, so only weights of one sign can
 * win, and the level is ± the greatest or least of those |wᵢ|Sᵢ. The features are the gaps between the leaders and
 * approximate European values to two horizons: the expiry, and a near one that stands for early exercise.
 */
import type { Problem } from '../../../job/problem.ts';
import { ExtremeForward } from './extreme-forward.ts';
import { ExchangeOption } from './exchange-option.ts';
import { Features, TINY } from './features.ts';
import { forwardTerms, localDeviations, type ForwardTerms } from './forward-terms.ts';

const VALUE_COUNT = 11;
const EXPOSURE_COUNT = 9;
const CURVATURE_COUNT = 6;
/** The near horizon of an American option, as a fraction of its remaining life. */
const NEAR_FRACTION = 0.2;
/** The ratio of leaders that move as one has no deviation: this fraction of the level's deviation then stands in. */
const LEAST_RATIO_DEVIATION = 0.1;

/** The assets that can set the level, and whether it is the greatest of their |wᵢ|Sᵢ. None if the level is always 0. */
export function contenders(weights: readonly number[], direction: number): { assets: number[]; greatest: boolean } {
  const favoured = [...weights.keys()].filter((i) => direction * weights[i] > 0);
  if (favoured.length > 0) return { assets: favoured, greatest: true };
  return { assets: weights.includes(0) ? [] : [...weights.keys()], greatest: false };
}

function nearHorizon({ exercise, expiry }: Problem, time: number): number {
  const next = exercise.style === 'bermudan' ? exercise.times.find((date) => date > time) : undefined;
  return next !== undefined && next < expiry ? next : time + NEAR_FRACTION * (expiry - time);
}

interface Horizon {
  termsByDate: ForwardTerms[];
  forward: ExtremeForward;
  option: ExchangeOption;
  /** The option's derivative by the log of the forward. */
  exposure: number;
}

export class ExtremeFeatures extends Features {
  readonly ray: Float64Array;
  readonly parts: Float64Array;
  readonly curvatureCount: number;

  private readonly problem: Problem;
  private readonly far: Horizon;
  private readonly near: Horizon;
  private readonly greatest: boolean;
  /** +1 if the holder receives the extreme amount, −1 if the holder pays it. */
  private readonly side: number;
  /** The contenders, the leader first. */
  private readonly order: Int32Array;
  private readonly amounts: Float64Array;

  constructor(problem: Problem, times: readonly number[], direction: number) {
    super(problem.model, VALUE_COUNT, EXPOSURE_COUNT);
    const { payoff, model, expiry } = problem;
    const { assets, greatest } = contenders(payoff.weights, direction);
    const horizon = (end: (time: number) => number): Horizon => ({
      termsByDate: times.map((time) => forwardTerms(model, time, end(time))),
      forward: new ExtremeForward(model.correlation, greatest),
      option: new ExchangeOption(),
      exposure: 0,
    });
    const vector = (): Float64Array => new Float64Array(model.assets.length);
    this.problem = problem;
    this.far = horizon(() => expiry);
    this.near = horizon((time) => nearHorizon(problem, time));
    this.greatest = greatest;
    this.side = payoff.sign * Math.sign(payoff.weights[assets[0]]);
    this.order = Int32Array.from(assets);
    this.ray = vector().map((_, i) => (assets.includes(i) ? 1 : 0));
    this.parts = this.far.forward.shares;
    this.amounts = vector();
    this.curvatureCount = CURVATURE_COUNT + (model.variance ? 2 : 0);
  }

  read(date: number, state: Float64Array): void {
    const { order, amounts, values, far, near, side } = this;
    const { payoff, model, notional } = this.problem;
    for (let i = 0; i < amounts.length; i++) amounts[i] = Math.abs(payoff.weights[i]) * state[i];
    this.sort();
    this.valueTo(far, date, state);
    this.valueTo(near, date, state);
    const leader = order[0];
    const second = order[1];
    const third = order[Math.min(2, order.length - 1)];
    const { deviations } = far.forward;
    const scale = (this.scale = amounts[leader] + Math.abs(payoff.strike) + TINY * notional);
    const gain = (side * amounts[leader] - payoff.sign * payoff.strike) / scale;
    this.crossDeviation = this.spread(deviations);
    this.deviation = Math.max(far.forward.deviation, TINY);
    this.european = far.option.value / scale;
    this.moneyness = gain / this.deviation;
    values[0] = 1;
    values[1] = gain;
    values[2] = this.european;
    values[3] = near.option.value / scale;
    values[4] = this.gap(leader, second);
    values[5] = this.gap(leader, third);
    values[6] = far.forward.value / scale;
    values[7] = near.forward.value / scale;
    values[8] = Math.min(deviations[leader], 2);
    values[9] = (far.forward.amounts[leader] - amounts[leader]) / scale;
    values[10] = near.forward.shares[leader];
    if (model.variance) values[VALUE_COUNT] = Math.sqrt(state[amounts.length]);
    this.readExposures(leader, second);
  }

  /** By insertion, since the order changes little from one call to the next. Ties go by the assets' numbers. */
  private sort(): void {
    const { order, amounts } = this;
    const direction = this.greatest ? 1 : -1;
    for (let rank = 1; rank < order.length; rank++) {
      const asset = order[rank];
      let place = rank;
      for (; place > 0; place--) {
        const ahead = order[place - 1];
        if ((direction * (amounts[ahead] - amounts[asset]) || asset - ahead) > 0) break;
        order[place] = ahead;
      }
      order[place] = asset;
    }
  }

  /** The standard deviation of the log ratio of the two leaders. */
  private spread(deviations: Float64Array): number {
    const { order } = this;
    const first = deviations[order[0]];
    const second = deviations[order[1]];
    const correlation = this.problem.model.correlation[order[0]][order[1]];
    return Math.sqrt(Math.max(first * first + second * second - 2 * correlation * first * second, 0));
  }

  private gap(leader: number, other: number): number {
    const { amounts } = this;
    return Math.abs(amounts[leader] - amounts[other]) / Math.max(this.scale, amounts[other]);
  }

  private valueTo(horizon: Horizon, date: number, state: Float64Array): void {
    const { forward, option } = horizon;
    const { payoff, model } = this.problem;
    const terms = horizon.termsByDate[date];
    for (let i = 0; i < forward.amounts.length; i++) {
      forward.amounts[i] =
        Math.abs(payoff.weights[i]) * Math.max(state[i] * terms.yieldDiscounts[i] - terms.dividendValues[i], 0);
    }
    localDeviations(model, terms, state, forward.deviations);
    forward.merge(this.order);
    const leg = this.side * forward.value;
    const cash = -payoff.sign * payoff.strike * terms.discount;
    option.set(Math.max(leg, 0) + Math.max(cash, 0), Math.max(-leg, 0) + Math.max(-cash, 0), forward.deviation);
    horizon.exposure = leg * (leg > 0 ? option.receivedDelta : option.paidDelta);
  }

  private readExposures(leader: number, second: number): void {
    const { far, near, scale, amounts } = this;
    const [hedge, nearHedge, first, runnerUp, farForward, nearForward, sharpened, farVega, nearVega] = this.exposures;
    for (let i = 0; i < amounts.length; i++) {
      const farShare = far.forward.shares[i] / scale;
      const nearShare = near.forward.shares[i] / scale;
      hedge[i] = far.exposure * farShare;
      nearHedge[i] = near.exposure * nearShare;
      first[i] = runnerUp[i] = 0;
      farForward[i] = far.forward.value * farShare;
      nearForward[i] = near.forward.value * nearShare;
      sharpened[i] = hedge[i] * far.forward.shares[i];
    }
    this.readVegaExposure(far, farVega);
    this.readVegaExposure(near, nearVega);
    first[leader] = amounts[leader] / scale;
    runnerUp[second] = Math.min(amounts[second] / scale, 1);
  }

  /** When a volatile asset wins it wins by more, so it has more of the option's delta than of the forward's. */
  private readVegaExposure({ forward, option }: Horizon, out: Float64Array): void {
    const { shares, deviations } = forward;
    let mean = 0;
    for (let i = 0; i < shares.length; i++) mean += shares[i] * deviations[i];
    const size = option.vega / (this.scale * Math.max(mean, TINY));
    for (let i = 0; i < shares.length; i++) out[i] = size * shares[i] * (deviations[i] - mean);
  }

  curvatures(shocks: Float64Array, out: Float64Array, offset: number): void {
    this.horizonCurvatures(this.far, shocks, out, offset);
    this.horizonCurvatures(this.near, shocks, out, offset + CURVATURE_COUNT / 2);
    if (!this.problem.model.variance) return;
    const factor = shocks[this.amounts.length];
    out[offset + CURVATURE_COUNT] = factor;
    out[offset + CURVATURE_COUNT + 1] = factor * this.values[8];
  }

  /** The gamma of the strike, of the ratios between the assets, and of the leader alone. */
  private horizonCurvatures(horizon: Horizon, shocks: Float64Array, out: Float64Array, offset: number): void {
    const { shares, deviations, linearVariance, deviation } = horizon.forward;
    const leader = this.order[0];
    let linear = 0;
    let squares = 0;
    for (let i = 0; i < shares.length; i++) {
      const loading = shares[i] * deviations[i];
      linear += loading * shocks[i];
      squares += loading * deviations[i] * (shocks[i] * shocks[i] - 1);
    }
    const together = linear * linear - linearVariance;
    const ratioDeviation = Math.max(this.spread(deviations), LEAST_RATIO_DEVIATION * deviation, TINY);
    out[offset] = (horizon.option.vega * together) / (this.scale * Math.max(deviation, TINY));
    out[offset + 1] = (horizon.exposure * (squares - together)) / (this.scale * ratioDeviation);
    out[offset + 2] = shares[leader] * Math.min(deviations[leader], 2) * (shocks[leader] * shocks[leader] - 1);
  }
}
