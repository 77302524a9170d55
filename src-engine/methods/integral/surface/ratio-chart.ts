/**
 * The chart for up to four legs. The mix is then one or two log ratios of legs on the same side, and the boundary is
 * collocated on a Chebyshev grid over the ratios that paths can reach. In log ratios ln f is asymptotically linear,
 * even where f → 0, as for a call on a leg without a yield.
 */
import { addScaled, dot, symmetricEigen } from '../../../math/matrix.ts';
import { timesCovariance, type Factors } from '../problem/diffusion.ts';
import type { LegPoint, Legs } from '../problem/legs.ts';
import type { Block, Chart } from './basis.ts';

/** The coordinate is asinh(gain · (form · logs − centre)) / focus, which is ±1 at the centre ± halfWidth. */
interface Axis {
  form: Float64Array;
  centre: number;
  halfWidth: number;
  gain: number;
  focus: number;
}

export interface RatioChartSpec {
  kind: 'ratios';
  axes: Axis[];
}

/** Beyond about this distance from its centre the grid thins out: few paths go there, and ln f straightens. */
const CORE = 1;
/** The grid covers this many standard deviations of the mix at expiry. */
const REACH = 4;
/** A narrower grid would turn rounding and cubature errors into a wrong Hessian. */
const LEAST_HALF_WIDTH = 0.15;

/** Orthonormal forms in the logs that do not change when either side is scaled. */
function ratioForms({ side }: Legs): Float64Array[] {
  const forms: Float64Array[] = [];
  side.forEach((own, j) => {
    const before = side.filter((other, i) => i < j && other === own).length;
    const length = Math.sqrt(before * (before + 1));
    if (before > 0) forms.push(side.map((other, i) => (other !== own || i > j ? 0 : i < j ? 1 : -before) / length));
  });
  return forms;
}

/** The same forms turned to the principal axes of the mix's moves. */
function principalForms(legs: Legs, factors: Factors): Float64Array[] {
  const forms = ratioForms(legs);
  if (forms.length < 2) return forms;
  const { vectors } = symmetricEigen(forms.map((a) => forms.map((b) => dot(a, timesCovariance(factors, b)))));
  const entriesAt = (j: number): number[] => forms.map((form) => form[j]);
  return vectors.map((vector) => legs.side.map((_, j) => dot(vector, entriesAt(j))));
}

/** Covers the mixes that can be reached in `horizon` years from the `anchors`, whose logs drift by `drift`. */
export function planRatioChart(
  legs: Legs,
  factors: Factors,
  anchors: readonly Float64Array[],
  drift: readonly number[],
  horizon: number,
): RatioChartSpec {
  const axes = principalForms(legs, factors).map((form) => {
    const starts = anchors.map((logs) => dot(form, logs));
    const [low, high] = [Math.min(...starts), Math.max(...starts)];
    const deviation = Math.sqrt(Math.max(dot(form, timesCovariance(factors, form)), 0) * horizon);
    const halfWidth = Math.hypot(REACH * deviation, LEAST_HALF_WIDTH) + Math.abs(dot(form, drift)) + (high - low) / 2;
    const gain = 1 / (CORE + (high - low) / 2);
    return { form, centre: (low + high) / 2, halfWidth, gain, focus: Math.asinh(gain * halfWidth) };
  });
  return { kind: 'ratios', axes };
}

/** The logs of a point with these coordinates. */
export function ratioPoint({ axes }: RatioChartSpec, coordinates: readonly number[], legCount: number): Float64Array {
  const logs = new Float64Array(legCount);
  axes.forEach(({ form, centre, gain, focus }, c) => {
    addScaled(logs, centre + Math.sinh(focus * coordinates[c]) / gain, form);
  });
  return logs;
}

/** The coordinates of each node of the Chebyshev grid with these degrees. */
export function ratioGrid(degrees: readonly number[]): number[][] {
  const nodes = (degree: number): number[] =>
    Array.from({ length: degree + 1 }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / (degree + 1)));
  return degrees.reduce<number[][]>(
    (grid, degree) => grid.flatMap((node) => nodes(degree).map((x) => [...node, x])),
    [[]],
  );
}

export function tensorBlocks(degrees: readonly number[]): Block[] {
  const [innerDegree = 0, lastOuterDegree = 0] = degrees;
  const outer = Math.max(degrees.length - 1, 0);
  return Array.from({ length: lastOuterDegree + 1 }, (_, outerDegree) => ({
    outer,
    outerDegree,
    inner: 0,
    from: 0,
    to: innerDegree,
  }));
}

export class RatioChart implements Chart {
  readonly dimension: number;
  private readonly axes: Axis[];

  constructor({ axes }: RatioChartSpec) {
    this.axes = axes;
    this.dimension = axes.length;
  }

  locate({ logs }: LegPoint, coordinates: Float64Array): void {
    for (let c = 0; c < this.dimension; c++) {
      const { form, centre, gain, focus } = this.axes[c];
      coordinates[c] = Math.asinh(gain * (dot(form, logs) - centre)) / focus;
    }
  }

  differentiate({ logs }: LegPoint, weights: Float64Array, jacobian: Float64Array, curvature: Float64Array): void {
    const count = logs.length;
    curvature.fill(0);
    this.axes.forEach(({ form, centre, gain, focus }, c) => {
      const sinh = gain * (dot(form, logs) - centre);
      const slope = gain / (focus * Math.sqrt(1 + sinh * sinh));
      const bend = (-weights[c] * slope * gain * sinh) / (1 + sinh * sinh);
      for (let i = 0; i < count; i++) {
        jacobian[c * count + i] = slope * form[i];
        for (let j = 0; j < count; j++) curvature[i * count + j] += bend * form[i] * form[j];
      }
    });
  }
}
