/**
 * The two portfolios P and Q onto which the assets are projected. Both are fixed holdings of the shares, so a cash
 * dividend lowers each by a known amount, and the payoff depends on them alone.
 *
 *     a basket:  level = P + Q     Y = K        z = (P + Q)/Y    ξ = ln(P/Q)
 *     a spread:  level = P − Q     Y = K + Q    z = P/Y          ξ = ln Q
 *
 * z is the paper's front-fixing coordinate, and ξ is one factor of the mix. Signs are arranged so that the payoff is
 * Y·(1 − z)⁺ or Y·(z − 1)⁺. With two assets P and Q are the assets, and nothing is lost. A larger basket is split along
 * the gradient of its variance and yield by the mix, the direction in which the mix matters most.
 */
import type { Problem } from '../../job/problem.ts';
import { dot } from '../../math/matrix.ts';
import { typicalsOf, type Typical } from './typical.ts';

export type Spots = readonly number[];

/** A yield q does as much to the value as a variance of about this many times q times the deviation to expiry. */
const YIELD_WEIGHT = 2.5;
/** A rough edge may lie where the carry cancels. It is taken to be at least this fraction of its larger side. */
const LEAST_CARRY = 0.1;
/** Gradients that differ by less than this fraction show no direction. */
const EVEN = 1e-9;

export interface Point {
  p: number;
  q: number;
  numeraire: number;
  /** ln z */
  logLevel: number;
  mix: number;
}

/** Each asset's fraction in P, from 0 to 1. */
function split(
  { model, expiry }: Problem,
  amounts: number[],
  typicals: Typical[],
  orientation: number,
  edge?: number,
): number[] {
  if (amounts.length <= 2) return [1, 0].slice(0, amounts.length);
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  const exposures = typicals.map(({ deviation }, i) => (deviation * amounts[i]) / total);
  const withBasket = model.correlation.map((row) => dot(row, exposures));
  const variance = Math.max(dot(withBasket, exposures), 0);
  const yields = model.assets.map((asset) => asset.yield.integral(0, expiry));
  // On the boundary the gamma term equals the carry, which tells exactly what a yield is worth in variance there.
  const atEdge = (z: number): number => {
    const [earned, lost] = [model.rate.integral(0, expiry), (z * dot(yields, amounts)) / total];
    return (
      (variance * z) /
      Math.max(Math.abs(earned - lost), LEAST_CARRY * Math.max(Math.abs(earned), Math.abs(lost)), Number.EPSILON)
    );
  };
  const yieldWeight = orientation * (edge === undefined ? YIELD_WEIGHT * Math.sqrt(variance) : atEdge(Math.exp(edge)));
  const gradient = typicals.map(
    ({ deviation, elasticity }, i) => 2 * deviation * withBasket[i] * (1 + elasticity) + yieldWeight * yields[i],
  );
  const [least, most] = [Math.min(...gradient), Math.max(...gradient)];
  if (most - least <= EVEN * Math.abs(most)) return gradient.map((_, i) => i % 2);
  return gradient.map((slope) => (slope - least) / (most - least));
}

/** Amounts are fractions of the problem's notional. */
export class Portfolios {
  readonly problem: Problem;
  readonly typicals: Typical[];
  readonly isSpread: boolean;
  /** +1 if exercise lies toward z = 0, and −1 if toward infinity. The grid's rows run along ζ = orientation · z. */
  readonly orientation: number;
  /** Y − Q in a spread, and Y in a basket. A basket that cannot end out of the money takes its notional. */
  readonly cash: number;
  /** z at the strike: 1, unless the basket cannot reach it. */
  readonly strike: number;
  /** For each unit of each spot. */
  readonly inP: number[];
  readonly inQ: number[];

  /** With the ln z of an `edge`, a basket is split as best suits the boundary there, and otherwise its price. */
  constructor(problem: Problem, edge?: number) {
    const { payoff, model, notional } = problem;
    const isLong = payoff.weights.map((weight) => weight > 0);
    this.problem = problem;
    this.typicals = typicalsOf(problem);
    this.isSpread = isLong.includes(true) && isLong.includes(false);
    // P is the side that does not hold the strike, or the side paid if the strike is 0.
    const flip = this.isSpread ? Math.sign(payoff.strike) || -payoff.sign : Math.sign(payoff.weights[0]);
    const strike = (flip * payoff.strike) / notional;
    this.orientation = -flip * payoff.sign;
    this.cash = this.isSpread || strike > 0 ? Math.abs(strike) : 1;
    this.strike = this.isSpread ? 1 : strike / this.cash;
    const sizes = payoff.weights.map((weight) => Math.abs(weight) / notional);
    const amounts = sizes.map((size, i) => size * model.assets[i].spot);
    const fractions = this.isSpread
      ? payoff.weights.map((weight) => Number(flip * weight > 0))
      : split(problem, amounts, this.typicals, this.orientation, edge);
    this.inP = sizes.map((size, i) => size * fractions[i]);
    this.inQ = sizes.map((size, i) => size * (1 - fractions[i]));
  }

  get hasMix(): boolean {
    return this.inP.length > 1;
  }

  /** Whether the grid alone is the model, with nothing left to correct. */
  get isExact(): boolean {
    return this.inP.length <= 2;
  }

  pointAt(spots: ArrayLike<number>): Point {
    const [p, q] = [dot(this.inP, spots), dot(this.inQ, spots)];
    const numeraire = this.isSpread ? this.cash + q : this.cash;
    const logLevel = Math.log((this.isSpread ? p : p + q) / numeraire);
    return { p, q, numeraire, logLevel, mix: this.hasMix ? Math.log(this.isSpread ? q : p / q) : 0 };
  }

  /** The side paid over the side received: z for a put, and 1/z for a call. */
  ratioAt(spots: ArrayLike<number>): number {
    return Math.exp(this.orientation * this.pointAt(spots).logLevel);
  }

  /** The derivatives of ln z and of ξ by each log spot. */
  loadingsAt(spots: ArrayLike<number>): { level: number[]; mix: number[] } {
    const { inP, inQ, isSpread } = this;
    const { p, q, numeraire } = this.pointAt(spots);
    const by = (onP: number, onQ: number): number[] => inP.map((own, i) => (onP * own + onQ * inQ[i]) * spots[i]);
    if (isSpread) return { level: by(1 / p, -1 / numeraire), mix: by(0, 1 / q) };
    return { level: by(1 / (p + q), 1 / (p + q)), mix: this.hasMix ? by(1 / p, -1 / q) : [0] };
  }

  /** The covariance over the whole life of two sums of log spots. */
  covariance(first: readonly number[], second: readonly number[]): number {
    const [a, b] = [first, second].map((loadings) => loadings.map((own, i) => own * this.typicals[i].deviation));
    return this.problem.model.correlation.reduce((sum, row, i) => sum + a[i] * dot(row, b), 0);
  }

  /** The spots with ln z moved to `logLevel` along the ray that keeps the mix. */
  onRay(spots: ArrayLike<number>, logLevel: number): number[] {
    const factor = Math.exp(logLevel - this.pointAt(spots).logLevel);
    return this.inP.map((own, i) => (this.isSpread && own === 0 ? spots[i] : factor * spots[i]));
  }
}
