/** The layer's sheet: the boundary through time, sampled for integrals over it. */
import { gaussLegendre } from '../../math/gauss.ts';
import { interpolationWeights, lagrangeWeights, STENCIL_WIDTH } from '../../math/stencils.ts';
import { combine, rowAt, timeOn, type Panel } from '../front-fixing/front.ts';
import type { MixGrid } from '../front-fixing/mix-grid.ts';
import type { Setup } from '../front-fixing/solver.ts';
import { Transition } from './transition.ts';

/** φ is a polynomial in the clock. At the first clock b is known, and φ has no node. */
export interface Sheet extends Panel {
  /** φ by line, at each clock but the first. */
  densities: Float64Array[];
}

/** The sheet at one point of a time integral. */
export interface Slice {
  /** The rule's weight, times the discount and over the deviation along a ray. */
  weight: number;
  transition: Transition;
  boundary: Float64Array;
  density: Float64Array;
  /** Of the sheet's densities, in this one. */
  blend: number[];
}

/** Gauss points for each of a sheet's clocks. */
const POINTS_PER_CLOCK = 1.6;

/**
 * The integral over the part of a sheet between two times to expiry, as seen from a later `from`. With
 * s = low + (high − low)·sin²α, a square root or its inverse at either end becomes smooth.
 */
export function slicesOf(setup: Setup, sheet: Sheet, from: number, [low, high]: number[], extraPoints = 0): Slice[] {
  const { nodes, weights } = gaussLegendre(Math.round(POINTS_PER_CLOCK * sheet.clocks.length) + extraPoints);
  return nodes.map((node, k) => {
    const angle = (node * Math.PI) / 2;
    const time = timeOn({ start: low, end: high }, Math.sin(angle));
    const clock = Math.sqrt((time - sheet.start) / (sheet.end - sheet.start));
    const transition = new Transition(setup, from, time);
    const [blend] = lagrangeWeights(sheet.clocks.slice(1), clock);
    const length = ((weights[k] * Math.PI) / 2) * (high - low) * Math.sin(2 * angle);
    return {
      weight: (length * transition.discount) / transition.deviation,
      transition,
      boundary: rowAt(sheet, clock),
      density: combine(blend, sheet.densities),
      blend,
    };
  });
}

/** Interpolates between the lines at one mix after another. Beyond the last line it continues straight. */
export class Between {
  first = 0;
  count = 1;
  readonly weights = new Float64Array(STENCIL_WIDTH).fill(1);
  private readonly grid: MixGrid;

  constructor(grid: MixGrid) {
    this.grid = grid;
  }

  moveTo(mix: number): void {
    if (this.grid.axes.length === 0) return;
    const stencil = this.grid.axes[0].near(mix);
    this.first = stencil.first;
    this.count = stencil.nodes.length;
    interpolationWeights(stencil, mix, this.weights);
  }

  read(values: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < this.count; k++) sum += this.weights[k] * values[this.first + k];
    return sum;
  }

  /** The transpose of `read`. */
  spread(amount: number, onto: Float64Array): void {
    for (let k = 0; k < this.count; k++) onto[this.first + k] += this.weights[k] * amount;
  }
}
