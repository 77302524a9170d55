/**
 * Every linear payoff as (R − P)⁺, where R sums the legs received and P the legs paid. The assets are legs, and so is
 * the strike: it comes last, has no volatility, and yields the rate. A leg's value yⱼ is always positive.
 */
import type { Problem } from '../../../job/problem.ts';
import type { Curve } from '../../../models/curve.ts';

export const PAID = 1;
export const RECEIVED = -1;

export interface Legs {
  count: number;
  assetCount: number;
  /** `PAID` or `RECEIVED`. */
  side: Float64Array;
  /** |wⱼ| for an asset, and |K| for the strike. */
  size: Float64Array;
  yields: Curve[];
}

export function buildLegs({ payoff, model }: Problem): Legs {
  const amounts = payoff.strike === 0 ? payoff.weights : [...payoff.weights, -payoff.strike];
  return {
    count: amounts.length,
    assetCount: model.assets.length,
    side: Float64Array.from(amounts, (amount) => (payoff.sign * amount > 0 ? RECEIVED : PAID)),
    size: Float64Array.from(amounts, Math.abs),
    yields: amounts.map((_, j) => model.assets.at(j)?.yield ?? model.rate),
  };
}

export function hasBothSides({ side }: Legs): boolean {
  return side.includes(PAID) && side.includes(RECEIVED);
}

/** A point in the space of the legs. It is overwritten in place, as the inner loops visit millions. */
export class LegPoint {
  /** ln yⱼ */
  readonly logs: Float64Array;
  readonly values: Float64Array;
  /** bⱼ: each leg's share of its own side, negative for those received. It is the gradient of `logRatio` by the logs. */
  readonly mix: Float64Array;
  /** ln(P/R) */
  logRatio = 0;
  private readonly legs: Legs;

  constructor(legs: Legs) {
    this.legs = legs;
    this.logs = new Float64Array(legs.count);
    this.values = new Float64Array(legs.count);
    this.mix = new Float64Array(legs.count);
  }

  /** Brings the rest into line with `logs`. */
  update(): this {
    const { logs, values } = this;
    for (let j = 0; j < logs.length; j++) values[j] = Math.exp(logs[j]);
    return this.updateMix();
  }

  atLogs(logs: ArrayLike<number>): this {
    this.logs.set(logs);
    return this.update();
  }

  atSpots(spots: ArrayLike<number>): this {
    const { size, assetCount } = this.legs;
    for (let j = 0; j < size.length; j++) {
      this.values[j] = j < assetCount ? size[j] * spots[j] : size[j];
      this.logs[j] = Math.log(this.values[j]);
    }
    return this.updateMix();
  }

  /** Sets `out` to the logs of the point with the same mix where R = 1 and ln(P/R) = `logRatio`. */
  logsAtRatio(logRatio: number, out: Float64Array): Float64Array {
    const { mix } = this;
    for (let j = 0; j < mix.length; j++) out[j] = mix[j] > 0 ? Math.log(mix[j]) + logRatio : Math.log(-mix[j]);
    return out;
  }

  private updateMix(): this {
    const { values, mix } = this;
    const { side } = this.legs;
    let paid = 0;
    let received = 0;
    for (let j = 0; j < values.length; j++) {
      if (side[j] > 0) paid += values[j];
      else received += values[j];
    }
    const perPaid = 1 / paid;
    const perReceived = -1 / received;
    for (let j = 0; j < values.length; j++) mix[j] = values[j] * (side[j] > 0 ? perPaid : perReceived);
    this.logRatio = Math.log(paid / received);
    return this;
  }
}

/** The mix-weighted average of a per-leg quantity over one side. */
export function sideAverage(mix: Float64Array, quantity: ArrayLike<number>, side: number): number {
  let sum = 0;
  for (let j = 0; j < mix.length; j++) if (side * mix[j] > 0) sum += side * mix[j] * quantity[j];
  return sum;
}

/** The gradient by the logs of Σ bⱼ·quantityⱼ. */
export function mixGradient(mix: Float64Array, quantity: ArrayLike<number>, out: Float64Array): Float64Array {
  const paid = sideAverage(mix, quantity, PAID);
  const received = sideAverage(mix, quantity, RECEIVED);
  for (let j = 0; j < mix.length; j++) out[j] = mix[j] * (quantity[j] - (mix[j] > 0 ? paid : received));
  return out;
}

/** Adds the Hessian by the logs of a linear form in the mix, given that form's gradient by the logs. */
export function addMixCurvature(hessian: Float64Array, mix: Float64Array, gradient: Float64Array): void {
  const count = mix.length;
  for (let i = 0; i < count; i++) {
    hessian[i * count + i] += gradient[i];
    const share = Math.abs(mix[i]);
    for (let j = 0; j < count; j++) {
      if (mix[i] * mix[j] > 0) hessian[i * count + j] -= gradient[i] * Math.abs(mix[j]) + share * gradient[j];
    }
  }
}
