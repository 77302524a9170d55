/** Quadrature over the layer: the boundary b and the layer density φ, at Gauss points in time and between the lines. */
import { gaussLegendre } from '../../math/gauss.ts';
import { interpolationWeights, lagrangeWeights, STENCIL_WIDTH } from '../../math/stencils.ts';
import { combine, rowAt, timeOn, type Panel } from '../front-fixing/front.ts';
import type { MixGrid } from '../front-fixing/mix-grid.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import { TIME_SCHEME } from './schemes.ts';
import { Transition } from './transition.ts';

/** The layer over one period. φ is a polynomial in the root time θ. At θ = 0, b is known, and φ has no node. */
export interface LayerPanel extends Panel {
  /** φ by line, at each time node but the first. */
  densities: Float64Array[];
}

/** The panel at one point of a time integral. */
export interface TimePoint {
  /** The rule's weight, times the discount and over the deviation along a ray. */
  weight: number;
  transition: Transition;
  boundary: Float64Array;
  density: Float64Array;
  /** The weights that interpolate `density` from the panel's. */
  timeWeights: number[];
}

/**
 * The integral over the part of a panel between two times to expiry, as seen from a later `from`. With
 * s = low + (high − low)·sin²α, a square root or its inverse at either end becomes smooth.
 */
export function timePointsOf(
  context: SolverContext,
  panel: LayerPanel,
  from: number,
  [low, high]: number[],
  extraPoints = 0,
): TimePoint[] {
  const { nodes, weights } = gaussLegendre(
    Math.round(TIME_SCHEME.pointsPerNode * panel.rootTimes.length) + extraPoints,
  );
  return nodes.map((node, k) => {
    const angle = (node * Math.PI) / 2;
    const time = timeOn({ start: low, end: high }, Math.sin(angle));
    const rootTime = Math.sqrt((time - panel.start) / (panel.end - panel.start));
    const transition = new Transition(context, from, time);
    const [timeWeights] = lagrangeWeights(panel.rootTimes.slice(1), rootTime);
    const length = ((weights[k] * Math.PI) / 2) * (high - low) * Math.sin(2 * angle);
    return {
      weight: (length * transition.discount) / transition.deviation,
      transition,
      boundary: rowAt(panel, rootTime),
      density: combine(timeWeights, panel.densities),
      timeWeights,
    };
  });
}

/** Interpolates between the lines at one mix after another. Beyond the last line it continues straight. */
export class MixInterpolator {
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
