/** The exercise boundary: exercise is optimal where P/R ≤ f(time, mix). */
import { scratchArray } from '../../../math/scratch.ts';
import type { LegPoint } from '../problem/legs.ts';
import { panelAt, slopeBlend, valueBlend, type Panel, type TimeBlend } from './panels.ts';
import { Shape, type ShapeSpec } from './shape.ts';

export interface SurfaceData {
  shape: ShapeSpec;
  panels: Panel[];
  /** Of ln f, one time node after another. */
  coefficients: Float64Array;
}

/** ln f at one time. */
export interface BoundarySlice {
  shape: Shape;
  coefficients: Float64Array;
}

export function blendAt(panels: readonly Panel[], time: number): TimeBlend {
  return valueBlend(panelAt(panels, time), time);
}

/** Adds a slice's `size` coefficients to `out`, from `at` on. It leaves the offset out, and so is linear. */
export function addBlended(
  out: Float64Array,
  at: number,
  coefficients: Float64Array,
  blend: TimeBlend,
  size: number,
): void {
  const { firstNode, weights } = blend;
  for (let k = 0, own = firstNode * size; k < weights.length; k++) {
    const weight = weights[k];
    for (let term = 0; term < size; term++) out[at + term] += weight * coefficients[own++];
  }
}

export function blended(coefficients: Float64Array, blend: TimeBlend, size: number): Float64Array {
  const sum = scratchArray(size);
  addBlended(sum, 0, coefficients, blend, size);
  // The first term of the basis is the constant.
  sum[0] += blend.offset;
  return sum;
}

/** The transpose of `addBlended`: shares a multiple of the slice that starts at `at` out among the nodes. */
export function spreadOver(
  coefficients: Float64Array,
  blend: TimeBlend,
  slice: Float64Array,
  at: number,
  size: number,
  multiple = 1,
): void {
  const { firstNode, weights } = blend;
  for (let k = 0, own = firstNode * size; k < weights.length; k++) {
    const weight = multiple * weights[k];
    for (let term = 0; term < size; term++) coefficients[own++] += weight * slice[at + term];
  }
}

export class Surface {
  readonly data: SurfaceData;
  readonly shape: Shape;
  private lastTime = NaN;
  private lastSlice: BoundarySlice | null = null;

  constructor(data: SurfaceData, legCount: number, shape = new Shape(data.shape, legCount)) {
    this.data = data;
    this.shape = shape;
  }

  /** Null at a time when exercise is never optimal. */
  sliceAt(time: number): BoundarySlice | null {
    if (time === this.lastTime) return this.lastSlice;
    const { shape, data } = this;
    const blend = blendAt(data.panels, time);
    this.lastTime = time;
    this.lastSlice =
      blend.weights.length > 0 ? { shape, coefficients: blended(data.coefficients, blend, shape.basis.size) } : null;
    return this.lastSlice;
  }

  /** ln f; −∞ at a time when exercise is never optimal. */
  logBoundary(time: number, point: LegPoint): number {
    const slice = this.sliceAt(time);
    return slice ? this.shape.evaluate(slice.coefficients, point) : -Infinity;
  }

  /** The derivative of ln f by calendar time. */
  timeSlope(time: number, point: LegPoint): number {
    const { shape, data } = this;
    const blend = slopeBlend(panelAt(data.panels, time), time);
    return shape.evaluate(blended(data.coefficients, blend, shape.basis.size), point);
  }
}
