/** Sums over the legs of the mix b and m = C·b, with their derivatives by b. */
import { addScaled, dot } from '../../../math/matrix.ts';

export type Moment =
  /** v = Σ bⱼmⱼ */
  | { kind: 'variance' }
  /** Σ wⱼbⱼ */
  | { kind: 'linear'; weights: Float64Array }
  /** Σ wⱼbⱼmⱼ */
  | { kind: 'quadratic'; weights: Float64Array }
  /** Σ bⱼmⱼ² */
  | { kind: 'cubic' }
  /** Σ bᵢbⱼCᵢⱼ² */
  | { kind: 'squared' }
  /** Σ tᵢbᵢtⱼbⱼCᵢⱼ, for the tilt t */
  | { kind: 'tilted' };

export const VARIANCE: Moment = { kind: 'variance' };

/** Up to this many legs, the cubic sum's Hessian is exact. */
const MOST_LEGS_EXACT = 12;

export class Moments {
  variance = 0;
  /** m */
  private readonly exposure: Float64Array;
  private readonly count: number;
  private readonly covariance: Float64Array;
  private mix: Float64Array;
  private readonly squaredExposure: Float64Array;
  private readonly tilt: Float64Array;
  private readonly tiltedExposure: Float64Array;
  private readonly scratch: Float64Array;
  /**
   * The Hessian being summed is Cᵢⱼ(edgeᵢ + edgeⱼ + squaredWeight·Cᵢⱼ + tiltedWeight·tᵢtⱼ), plus sandwichWeight times
   * C·diag(b)·C.
   */
  private readonly edge: Float64Array;
  private squaredWeight = 0;
  private tiltedWeight = 0;
  private sandwichWeight = 0;
  private sandwich: Float64Array | null = null;

  constructor(covariance: readonly Float64Array[], tilt: Float64Array) {
    const count = covariance.length;
    this.count = count;
    this.covariance = Float64Array.from(covariance.flatMap((row) => [...row]));
    this.exposure = new Float64Array(count);
    this.mix = new Float64Array(count);
    this.squaredExposure = new Float64Array(count);
    this.tilt = tilt;
    this.tiltedExposure = new Float64Array(count);
    this.scratch = new Float64Array(count);
    this.edge = new Float64Array(count);
  }

  moveTo(mix: Float64Array): void {
    const { count, covariance, exposure, squaredExposure, tilt, scratch } = this;
    for (let j = 0; j < count; j++) scratch[j] = tilt[j] * mix[j];
    for (let i = 0; i < count; i++) {
      let plain = 0;
      let squared = 0;
      let tilted = 0;
      for (let j = 0, at = i * count; j < count; j++, at++) {
        const term = covariance[at] * mix[j];
        plain += term;
        squared += term * covariance[at];
        tilted += covariance[at] * scratch[j];
      }
      exposure[i] = plain;
      squaredExposure[i] = squared;
      this.tiltedExposure[i] = tilt[i] * tilted;
    }
    this.mix = mix;
    this.variance = dot(mix, exposure);
  }

  value(moment: Moment): number {
    const { mix, exposure } = this;
    if (moment.kind === 'variance') return this.variance;
    if (moment.kind === 'linear') return dot(moment.weights, mix);
    if (moment.kind === 'squared' || moment.kind === 'tilted') return dot(mix, this.imageOf(moment));
    const weights = moment.kind === 'cubic' ? exposure : moment.weights;
    let sum = 0;
    for (let j = 0; j < mix.length; j++) sum += weights[j] * mix[j] * exposure[j];
    return sum;
  }

  gradient(moment: Moment, out: Float64Array): void {
    const { count, mix, exposure, scratch, covariance } = this;
    if (moment.kind === 'linear') out.set(moment.weights);
    else if (moment.kind !== 'cubic' && moment.kind !== 'quadratic') {
      addScaled(out.fill(0), 2, this.imageOf(moment));
    } else {
      const weights = moment.kind === 'cubic' ? exposure : moment.weights;
      for (let j = 0; j < count; j++) scratch[j] = (moment.kind === 'cubic' ? 2 : 1) * weights[j] * mix[j];
      for (let i = 0; i < count; i++) {
        let sum = weights[i] * exposure[i];
        for (let j = 0; j < count; j++) sum += covariance[i * count + j] * scratch[j];
        out[i] = sum;
      }
    }
  }

  clearHessian(): void {
    this.edge.fill(0);
    this.squaredWeight = 0;
    this.tiltedWeight = 0;
    this.sandwichWeight = 0;
  }

  addHessian(moment: Moment, weight: number): void {
    const { edge } = this;
    if (moment.kind === 'variance') for (let j = 0; j < edge.length; j++) edge[j] += weight;
    if (moment.kind === 'quadratic') addScaled(edge, weight, moment.weights);
    if (moment.kind === 'squared') this.squaredWeight += 2 * weight;
    if (moment.kind === 'tilted') this.tiltedWeight += 2 * weight;
    if (moment.kind === 'cubic') {
      addScaled(edge, 2 * weight, this.exposure);
      this.sandwichWeight += 2 * weight;
    }
  }

  /** Adds the summed Hessian to `out`. */
  writeHessian(out: Float64Array): void {
    const { count, covariance, edge, squaredWeight, tiltedWeight, sandwichWeight, tilt } = this;
    const sandwich = this.currentSandwich();
    for (let i = 0, at = 0; i < count; i++) {
      for (let j = 0; j < count; j++, at++) {
        out[at] +=
          covariance[at] * (edge[i] + edge[j] + squaredWeight * covariance[at] + tiltedWeight * tilt[i] * tilt[j]) +
          sandwichWeight * sandwich[at];
      }
    }
  }

  /** For a symmetric form bᵀMb, M·b. */
  private imageOf({ kind }: Moment): Float64Array {
    return kind === 'variance' ? this.exposure : kind === 'squared' ? this.squaredExposure : this.tiltedExposure;
  }

  /**
   * The one piece whose cost is cubic in the number of legs. With many legs it averages over them and hardly varies
   * from mix to mix, so its first value is kept.
   */
  private currentSandwich(): Float64Array {
    const { count, covariance, mix } = this;
    if (this.sandwich && count > MOST_LEGS_EXACT) return this.sandwich;
    const sandwich = (this.sandwich ??= new Float64Array(count * count)).fill(0);
    for (let k = 0; k < count; k++) {
      for (let i = 0; i < count; i++) {
        const multiple = covariance[k * count + i] * mix[k];
        for (let j = 0; j < count; j++) sandwich[i * count + j] += multiple * covariance[k * count + j];
      }
    }
    return sandwich;
  }
}
