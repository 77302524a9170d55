/**
 * The chart for any number of legs. With m = C·b, the boundary depends on the mix b mostly through the variance
 * v = b·m of ln(P/R) and the two sides' yields. What is left comes from how those three drift and move with ln(P/R),
 * and Itô's formula gives that in a few more sums over the legs. These sums are the chart's coordinates.
 */
import { addScaled } from '../../../math/matrix.ts';
import { addMixCurvature, mixGradient, type LegPoint } from '../legs.ts';
import type { Chart } from './chart.ts';
import { Moments, VARIANCE, type Moment } from './moments.ts';

/** The coordinate is (x − centre) / halfWidth, with x = ln(moment + floor) or moment / (v + varianceFloor)^power. */
export interface MomentAxis {
  moment: Moment;
  transform: { kind: 'log'; floor: number } | { kind: 'ratio'; power: number };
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

/** Turns a Hessian by the mix into one by the logs, less the part that comes from the mix's own curvature. */
function carryToLogs(hessian: Float64Array, mix: Float64Array, scratch: Float64Array): void {
  const count = mix.length;
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < count; i++) {
      const row = hessian.subarray(i * count, (i + 1) * count);
      row.set(mixGradient(mix, row, scratch));
    }
    for (let i = 0; pass === 0 && i < count; i++) {
      for (let j = 0; j < i; j++) {
        const entry = hessian[i * count + j];
        hessian[i * count + j] = hessian[j * count + i];
        hessian[j * count + i] = entry;
      }
    }
  }
}

export class MomentChart implements Chart {
  readonly dimension: number;
  private readonly spec: MomentChartSpec;
  private readonly moments: Moments;
  /** Each axis's moment at the point last located. */
  private readonly values: Float64Array;
  private readonly mixRate: Float64Array;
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
    this.mixRate = new Float64Array(count);
    this.slope = new Float64Array(count);
    this.varianceSlope = new Float64Array(count);
    this.partner = new Float64Array(count);
    this.total = new Float64Array(count);
  }

  locate({ mix }: LegPoint, along: Float64Array, coordinates: Float64Array, rates: Float64Array): void {
    const { moments, values } = this;
    const { axes, varianceFloor } = this.spec;
    moments.moveTo(mix, mixGradient(mix, along, this.mixRate));
    const variance = moments.variance + varianceFloor;
    const varianceGrowth = moments.rate(VARIANCE) / variance;
    for (let c = 0; c < axes.length; c++) {
      const { moment, transform, centre, halfWidth } = axes[c];
      const value = (values[c] = moments.value(moment));
      const rate = moments.rate(moment);
      if (transform.kind === 'log') {
        coordinates[c] = (Math.log(value + transform.floor) - centre) / halfWidth;
        rates[c] = rate / (value + transform.floor) / halfWidth;
      } else {
        const divisor = transform.power === 0 ? 1 : transform.power === 1 ? variance : variance * variance;
        coordinates[c] = (value / divisor - centre) / halfWidth;
        rates[c] = (rate - transform.power * value * varianceGrowth) / (divisor * halfWidth);
      }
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
    this.spec.axes.forEach(({ moment, transform, halfWidth }, c) => {
      const weight = weights[c] / halfWidth;
      const value = this.values[c];
      moments.gradient(moment, slope);
      if (transform.kind === 'log') {
        const inverse = 1 / (value + transform.floor);
        for (let j = 0; j < count; j++) slope[j] *= inverse;
        moments.addHessian(moment, weight * inverse);
        addOuterProducts(curvature, -weight / 2, slope, slope);
      } else {
        const { power } = transform;
        const divisor = variance ** power;
        const byVariance = (-power * value) / (divisor * variance);
        moments.addHessian(moment, weight / divisor);
        moments.addHessian(VARIANCE, weight * byVariance);
        addScaled(partner, (-weight * power) / (divisor * variance), slope);
        addScaled(partner, (-weight * byVariance * (power + 1)) / (2 * variance), varianceSlope);
        for (let j = 0; j < count; j++) slope[j] = slope[j] / divisor + byVariance * varianceSlope[j];
      }
      const row = mixGradient(mix, slope, jacobian.subarray(c * count, (c + 1) * count));
      addScaled(total, weight, row);
      for (let j = 0; j < count; j++) row[j] /= halfWidth;
    });
    addOuterProducts(curvature, 1, partner, varianceSlope);
    moments.writeHessian(curvature);
    carryToLogs(curvature, mix, slope);
    addMixCurvature(curvature, mix, total);
  }
}

/** matrix ← matrix + multiple · (abᵀ + baᵀ) */
function addOuterProducts(matrix: Float64Array, multiple: number, a: Float64Array, b: Float64Array): void {
  const count = a.length;
  for (let i = 0; i < count; i++) {
    const [fromA, fromB] = [multiple * a[i], multiple * b[i]];
    for (let j = 0; j < count; j++) matrix[i * count + j] += fromA * b[j] + fromB * a[j];
  }
}
