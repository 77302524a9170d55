/** The equation at every collocation point, as a function of the surface's coefficients, with its Jacobian. */
import { gmres } from '../../../math/gmres.ts';
import { dotFrom } from '../../../math/matrix.ts';
import { scratchArray } from '../../../math/scratch.ts';
import type { SolverContext } from '../problem/context.ts';
import type { Resolution } from '../problem/resolution.ts';
import type { CubatureCache } from '../quadrature/cache.ts';
import { addBlended, spreadOver } from '../surface/surface.ts';
import { fitted, valuesOf, type Collocation } from './collocation.ts';
import { Equation } from './equation.ts';
import type { CollocationPoint, Row } from './residual.ts';
import { equationNodes, minorKnotWork, type EquationNode } from './time-nodes.ts';

const MOST_KRYLOV_STEPS = 120;
/** Lines are counted at one mix in so many, and one that must be scanned costs this many that cross once. */
const SAMPLE_STRIDE = 8;
const SCAN_COST = 15;

/** The equation's derivatives as of one iteration. */
interface Linearisation {
  /** By collocation time and then mix, as is every array of values here. */
  rows: Row[];
  /** By collocation time, mix and time node: the residual's derivatives by the coefficients of ln f at that node. */
  kernels: Float64Array[];
}

export class System {
  readonly collocation: Collocation;
  /** As of the last `evaluate`. */
  linearisation: Linearisation = { rows: [], kernels: [] };
  /** Told of each fraction of an iteration as it is done. */
  onProgress: (fraction: number) => void = () => undefined;
  /** How many times the work on flat curves an iteration takes. */
  readonly minorKnotWork: number;
  private readonly equation: Equation;
  private readonly size: number;
  private readonly timeNodes: EquationNode[][];
  private readonly caches: CubatureCache[];
  /** By term: whether the fit leaves it at zero. */
  private readonly unused: boolean[];
  /** Scratch: the coefficients at each time node of one collocation time. */
  private readonly atTimeNodes: Float64Array;
  private knownPoints: CollocationPoint[][] | undefined;

  constructor(context: SolverContext, resolution: Resolution, collocation: Collocation) {
    const { panels, shape, fit, times, points } = collocation;
    this.collocation = collocation;
    this.equation = new Equation(context, resolution, panels, shape);
    this.size = shape.basis.size;
    this.unused = Array.from({ length: this.size }, (_, term) => fit.every((row) => row[term] === 0));
    this.timeNodes = times.map((time) => equationNodes(this.equation.grid, time));
    this.minorKnotWork = minorKnotWork(this.equation.grid, this.timeNodeCount);
    this.caches = points.map((point) => this.equation.cacheFrom(point));
    this.atTimeNodes = new Float64Array(this.size * Math.max(...this.timeNodes.map((timeNodes) => timeNodes.length)));
  }

  /** By collocation time, then mix. Laying out the lines takes time and memory, so it waits until they are needed. */
  get points(): CollocationPoint[][] {
    return (this.knownPoints ??= this.collocation.times.map((time, node) =>
      this.caches.map((cache) => this.equation.pointAt(time, cache, this.timeNodes[node])),
    ));
  }

  /** About how many lines one iteration crosses; one that must be scanned counts for several. */
  get lineCount(): number {
    const { times, points } = this.collocation;
    const node = times.length - 1;
    const sample = this.caches.filter((_, p) => p % SAMPLE_STRIDE === 0);
    const lines = sample.reduce((count, cache) => {
      const { lineNodes, direction } = this.equation.pointAt(times[node], cache, this.timeNodes[node]);
      return (
        count + lineNodes.reduce((sum, { lineCount }) => sum + lineCount, 0) * (direction.crossesOnce ? 1 : SCAN_COST)
      );
    }, 0);
    return (lines / sample.length / this.timeNodes[node].length) * points.length * this.timeNodeCount;
  }

  private get timeNodeCount(): number {
    return this.timeNodes.reduce((count, timeNodes) => count + timeNodes.length, 0);
  }

  /** One iteration: returns the residuals' own coefficients. */
  evaluate(coefficients: Float64Array): Float64Array {
    const { equation, collocation } = this;
    const logBoundaries = valuesOf(collocation, coefficients);
    const rows: Row[] = [];
    const kernels = this.points.map((points, node) => {
      this.onProgress(1 / this.timeNodes.length);
      const slices = equation.slicesFor(this.timeNodes[node], coefficients);
      const length = slices.length * this.size;
      const kernel = scratchArray(points.length * length);
      points.forEach((point, p) => {
        rows.push(equation.evaluate(point, logBoundaries[rows.length], slices, kernel, p * length));
      });
      return kernel;
    });
    this.linearisation = { rows, kernels };
    const residuals = rows.map(({ residual }) => residual);
    return fitted(collocation, residuals);
  }

  /** Solves (Jacobian + damping) · x = `rightSide`. */
  solve(rightSide: Float64Array, damping: number, tolerance: number): Float64Array {
    return gmres((x) => this.multiply(x, damping), rightSide, tolerance, MOST_KRYLOV_STEPS).solution;
  }

  /**
   * The adjoint. Given a figure's derivative by the coefficients, returns the weight of each point's residual in it:
   * when the residuals change, and the boundary moves to cancel them, the figure falls by their weighted sum.
   */
  residualWeights(byCoefficients: Float64Array, tolerance: number): number[] {
    const multiply = (x: Float64Array): Float64Array => this.multiplyTransposed(x);
    const { solution } = gmres(multiply, this.withinFit(byCoefficients.slice()), tolerance, MOST_KRYLOV_STEPS);
    return valuesOf(this.collocation, solution, this.collocation.fit);
  }

  /** Drops the terms that the fit leaves at zero. */
  private withinFit(x: Float64Array): Float64Array {
    for (let at = 0; at < x.length; at++) if (this.unused[at % this.size]) x[at] = 0;
    return x;
  }

  private multiply(x: Float64Array, damping: number): Float64Array {
    const { size, atTimeNodes, collocation } = this;
    const { rows, kernels } = this.linearisation;
    const images = valuesOf(collocation, x);
    for (let node = 0, row = 0; node < kernels.length; node++) {
      const timeNodes = this.timeNodes[node];
      const kernel = kernels[node];
      const length = timeNodes.length * size;
      atTimeNodes.fill(0);
      timeNodes.forEach(({ blend }, k) => blend && addBlended(atTimeNodes, k * size, x, blend, size));
      for (let at = 0; at < kernel.length; at += length, row++) {
        images[row] = (rows[row].local + damping) * images[row] + dotFrom(kernel, at, atTimeNodes, length);
      }
    }
    return fitted(collocation, images);
  }

  private multiplyTransposed(x: Float64Array): Float64Array {
    const { size, atTimeNodes, collocation } = this;
    const { rows, kernels } = this.linearisation;
    const weights = valuesOf(collocation, x, collocation.fit);
    const local = weights.map((weight, row) => weight * rows[row].local);
    const image = fitted(collocation, local, collocation.terms);
    for (let node = 0, row = 0; node < kernels.length; node++) {
      const timeNodes = this.timeNodes[node];
      const kernel = kernels[node];
      const length = timeNodes.length * size;
      atTimeNodes.fill(0);
      for (let at = 0; at < kernel.length; at += length, row++) {
        const weight = weights[row];
        for (let own = 0; own < length; own++) atTimeNodes[own] += weight * kernel[at + own];
      }
      timeNodes.forEach(({ blend }, k) => blend && spreadOver(image, blend, atTimeNodes, k * size, size));
    }
    return this.withinFit(image);
  }
}
