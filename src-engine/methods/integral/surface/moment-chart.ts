/**
 * The chart for any number of legs. With m = C·b, the boundary depends on the mix b mostly through the variance
 * v = b·m of ln(P/R) and the two sides' yields. What is left comes from how those three drift and move with ln(P/R),
 * and Itô's formula gives that in a few more sums over the legs. These sums are the chart's coordinates.
 */
import { addOuterProducts } from '../../../math/matrix.ts';
import { addMixCurvature, mixGradient, type LegPoint } from '../legs.ts';
import type { Chart } from './chart.ts';
import { Moments, VARIANCE, type Moment } from './moments.ts';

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
  tilt: Float64Array;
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
    this.moments = new Moments(spec.covariance, spec.tilt);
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
