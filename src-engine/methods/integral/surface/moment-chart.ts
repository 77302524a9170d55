/**
 * The chart for any number of legs. With m = C·b, the boundary depends on the mix b mostly through the variance
 * v = b·m of ln(P/R) and the two sides' yields. What is left comes from how those three drift and move with ln(P/R),
 * and Itô's formula gives that in a few more sums over the legs. These sums are the chart's coordinates.
 */
import { addOuterProducts, addScaled, dot } from '../../../math/matrix.ts';
import { addMixCurvature, mixGradient, type LegPoint } from '../problem/legs.ts';
import type { Chart } from './basis.ts';

/** A sum over the legs of b and m. */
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
  /** Σ tᵢbᵢtⱼbⱼCᵢⱼ, where t is `normalScale`: the variance along the boundary's normal */
  | { kind: 'normalVariance' };

const VARIANCE: Moment = { kind: 'variance' };

/** Up to this many legs, the cubic sum's Hessian is exact. */
const MOST_LEGS_EXACT = 12;

/** The moments at one mix, with their derivatives by b. */
class Moments {
  variance = 0;
  /** m */
  private readonly exposure: Float64Array;
  private readonly count: number;
  private readonly covariance: Float64Array;
  private mix: Float64Array;
  private readonly squaredExposure: Float64Array;
  private readonly normalScale: Float64Array;
  private readonly normalExposure: Float64Array;
  private readonly scratch: Float64Array;
  /**
   * The Hessian being summed is Cᵢⱼ(edgeᵢ + edgeⱼ + squaredWeight·Cᵢⱼ + normalWeight·tᵢtⱼ), plus sandwichWeight times
   * C·diag(b)·C.
   */
  private readonly edge: Float64Array;
  private squaredWeight = 0;
  private normalWeight = 0;
  private sandwichWeight = 0;
  private sandwich: Float64Array | null = null;

  constructor(covariance: readonly Float64Array[], normalScale: Float64Array) {
    const count = covariance.length;
    this.count = count;
    this.covariance = Float64Array.from(covariance.flatMap((row) => [...row]));
    this.exposure = new Float64Array(count);
    this.mix = new Float64Array(count);
    this.squaredExposure = new Float64Array(count);
    this.normalScale = normalScale;
    this.normalExposure = new Float64Array(count);
    this.scratch = new Float64Array(count);
    this.edge = new Float64Array(count);
  }

  moveTo(mix: Float64Array): void {
    const { count, covariance, exposure, squaredExposure, normalScale, scratch } = this;
    for (let j = 0; j < count; j++) scratch[j] = normalScale[j] * mix[j];
    for (let i = 0; i < count; i++) {
      let plain = 0;
      let squared = 0;
      let scaled = 0;
      for (let j = 0, at = i * count; j < count; j++, at++) {
        const term = covariance[at] * mix[j];
        plain += term;
        squared += term * covariance[at];
        scaled += covariance[at] * scratch[j];
      }
      exposure[i] = plain;
      squaredExposure[i] = squared;
      this.normalExposure[i] = normalScale[i] * scaled;
    }
    this.mix = mix;
    this.variance = dot(mix, exposure);
  }

  value(moment: Moment): number {
    const { mix, exposure } = this;
    if (moment.kind === 'variance') return this.variance;
    if (moment.kind === 'linear') return dot(moment.weights, mix);
    if (moment.kind === 'squared' || moment.kind === 'normalVariance') return dot(mix, this.imageOf(moment));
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
    this.normalWeight = 0;
    this.sandwichWeight = 0;
  }

  addHessian(moment: Moment, weight: number): void {
    const { edge } = this;
    if (moment.kind === 'variance') for (let j = 0; j < edge.length; j++) edge[j] += weight;
    if (moment.kind === 'quadratic') addScaled(edge, weight, moment.weights);
    if (moment.kind === 'squared') this.squaredWeight += 2 * weight;
    if (moment.kind === 'normalVariance') this.normalWeight += 2 * weight;
    if (moment.kind === 'cubic') {
      addScaled(edge, 2 * weight, this.exposure);
      this.sandwichWeight += 2 * weight;
    }
  }

  /** Adds the summed Hessian to `out`. */
  writeHessian(out: Float64Array): void {
    const { count, covariance, edge, squaredWeight, normalWeight, sandwichWeight, normalScale } = this;
    const sandwich = this.currentSandwich();
    for (let i = 0, at = 0; i < count; i++) {
      for (let j = 0; j < count; j++, at++) {
        out[at] +=
          covariance[at] *
            (edge[i] + edge[j] + squaredWeight * covariance[at] + normalWeight * normalScale[i] * normalScale[j]) +
          sandwichWeight * sandwich[at];
      }
    }
  }

  /** For a symmetric form bᵀMb, M·b. */
  private imageOf({ kind }: Moment): Float64Array {
    return kind === 'variance' ? this.exposure : kind === 'squared' ? this.squaredExposure : this.normalExposure;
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

/** The coordinate is (x − centre) / halfWidth, with x = ln(moment + floor) or moment / (v + varianceFloor)^power. */
export interface MomentAxis {
  moment: Moment;
  transform: { kind: 'log'; floor: number } | { kind: 'ratio'; power: 0 | 1 | 2 };
  centre: number;
  halfWidth: number;
}

export interface MomentChartSpec {
  kind: 'moments';
  covariance: Float64Array[];
  /** The boundary's normal over the mix, leg by leg. Where yields decide exercise, it is their risk that counts. */
  normalScale: Float64Array;
  /** Keeps the coordinates finite at a mix without risk. */
  varianceFloor: number;
  axes: MomentAxis[];
}

const raised = (base: number, power: number): number => (power === 0 ? 1 : power === 1 ? base : base * base);

/** Carries each of `lines` rows or columns of a matrix from the mix to the logs, as `mixGradient` does a vector. */
function carryLines(matrix: Float64Array, mix: Float64Array, lines: number, between: number, within: number): void {
  for (let line = 0; line < lines; line++) {
    let paid = 0;
    let received = 0;
    for (let j = 0, at = line * between; j < mix.length; j++, at += within) {
      if (mix[j] > 0) paid += mix[j] * matrix[at];
      else received -= mix[j] * matrix[at];
    }
    for (let j = 0, at = line * between; j < mix.length; j++, at += within) {
      matrix[at] = mix[j] * (matrix[at] - (mix[j] > 0 ? paid : received));
    }
  }
}

export class MomentChart implements Chart {
  readonly dimension: number;
  private readonly spec: MomentChartSpec;
  private readonly moments: Moments;
  /** Each axis's moment at the point last located. */
  private readonly values: Float64Array;
  private readonly slope: Float64Array;
  private readonly varianceSlope: Float64Array;
  private readonly partner: Float64Array;
  private readonly total: Float64Array;

  constructor(spec: MomentChartSpec) {
    const count = spec.covariance.length;
    this.spec = spec;
    this.dimension = spec.axes.length;
    this.moments = new Moments(spec.covariance, spec.normalScale);
    this.values = new Float64Array(this.dimension);
    this.slope = new Float64Array(count);
    this.varianceSlope = new Float64Array(count);
    this.partner = new Float64Array(count);
    this.total = new Float64Array(count);
  }

  locate({ mix }: LegPoint, coordinates: Float64Array): void {
    const { moments, values } = this;
    const { axes, varianceFloor } = this.spec;
    moments.moveTo(mix);
    const variance = moments.variance + varianceFloor;
    for (let c = 0; c < axes.length; c++) {
      const { moment, transform, centre, halfWidth } = axes[c];
      const value = (values[c] = moments.value(moment));
      const transformed =
        transform.kind === 'log' ? Math.log(value + transform.floor) : value / raised(variance, transform.power);
      coordinates[c] = (transformed - centre) / halfWidth;
    }
  }

  differentiate({ mix }: LegPoint, weights: Float64Array, jacobian: Float64Array, curvature: Float64Array): void {
    const { moments, slope, varianceSlope, partner, total } = this;
    const count = mix.length;
    const variance = moments.variance + this.spec.varianceFloor;
    moments.gradient(VARIANCE, varianceSlope);
    moments.clearHessian();
    curvature.fill(0);
    partner.fill(0);
    total.fill(0);
    const { axes } = this.spec;
    let varianceWeight = 0;
    for (let c = 0; c < axes.length; c++) {
      const { moment, transform, halfWidth } = axes[c];
      const weight = weights[c] / halfWidth;
      const value = this.values[c];
      // The coordinate's derivatives by its own moment, and by the variance that divides it.
      let byMoment: number;
      let byVariance = 0;
      moments.gradient(moment, slope);
      if (transform.kind === 'log') {
        byMoment = 1 / (value + transform.floor);
        addOuterProducts(curvature, (-weight * byMoment * byMoment) / 2, slope, slope);
      } else {
        const { power } = transform;
        byMoment = 1 / raised(variance, power);
        byVariance = (-power * value * byMoment) / variance;
        const fromOwn = (-weight * power * byMoment) / variance;
        const fromVariance = (-weight * byVariance * (power + 1)) / (2 * variance);
        for (let j = 0; j < count; j++) partner[j] += fromOwn * slope[j] + fromVariance * varianceSlope[j];
      }
      moments.addHessian(moment, weight * byMoment);
      varianceWeight += weight * byVariance;
      for (let j = 0; j < count; j++) {
        const entry = (byMoment * slope[j] + byVariance * varianceSlope[j]) / halfWidth;
        jacobian[c * count + j] = entry;
        total[j] += weights[c] * entry;
      }
    }
    moments.addHessian(VARIANCE, varianceWeight);
    addOuterProducts(curvature, 1, partner, varianceSlope);
    moments.writeHessian(curvature);
    carryLines(jacobian, mix, axes.length, count, 1);
    carryLines(curvature, mix, count, count, 1);
    carryLines(curvature, mix, count, 1, count);
    addMixCurvature(curvature, mix, mixGradient(mix, total, total));
  }
}
