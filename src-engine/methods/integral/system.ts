/** The equation at every collocation point, as a function of the surface's coefficients, with its Jacobian. */
import { gmres } from '../../math/gmres.ts';
import { dotFrom } from '../../math/matrix.ts';
import { scratchArray } from '../../math/scratch.ts';
import { fitted, valuesOf, type Collocation } from './collocation.ts';
import { Equation, type Row, type Stage, type Start } from './equation.ts';
import type { Fan } from './lines/fan.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { addBlended, spreadOver } from './surface/surface.ts';
import { minorKnotWork } from './time-nodes.ts';

const MOST_KRYLOV_STEPS = 120;
const SAMPLE_STRIDE = 8;
const SCAN_COST = 15;

/** The equation's derivatives as of one sweep. */
export interface Linearisation {
  /** By time node and then point, as is every array of values here. */
  rows: Row[];
  /** By time node: for each point and stage, the residual's derivatives by the coefficients of ln f at that stage. */
  kernels: Float64Array[];
}

export class System {
  readonly collocation: Collocation;
  /** As of the last `evaluate`. */
  linearisation: Linearisation = { rows: [], kernels: [] };
  /** Told of each share of a sweep as it is done. */
  onProgress: (share: number) => void = () => undefined;
  /** How many times the work on flat curves an iteration takes. */
  readonly minorKnotWork: number;
  private readonly equation: Equation;
  private readonly size: number;
  private readonly stages: Stage[][];
  private readonly fans: Fan[];
  /** By term: whether the fit leaves it at zero. */
  private readonly unused: boolean[];
  /** Scratch: the coefficients at each stage of one time node. */
  private readonly atStages: Float64Array;
  private laidOut: Start[][] | undefined;

  constructor(setting: Setting, resolution: Resolution, collocation: Collocation) {
    const { panels, shape, fit, times, points } = collocation;
    this.collocation = collocation;
    this.equation = new Equation(setting, resolution, panels, shape);
    this.size = shape.basis.size;
    this.unused = Array.from({ length: this.size }, (_, term) => fit.every((row) => row[term] === 0));
    this.stages = times.map((time) => this.equation.stagesFrom(time));
    this.minorKnotWork = minorKnotWork(setting, resolution, panels, this.stageCount);
    this.fans = points.map((point) => this.equation.fanFrom(point));
    this.atStages = new Float64Array(this.size * Math.max(...this.stages.map((stages) => stages.length)));
  }

  /** By time node, then point. Laying out the lines takes time and memory, so it waits until they are needed. */
  get starts(): Start[][] {
    return (this.laidOut ??= this.collocation.times.map((time, node) =>
      this.fans.map((fan) => this.equation.startAt(time, fan, this.stages[node])),
    ));
  }

  /** About how many lines one sweep crosses; one that must be scanned counts for several. */
  get lineCount(): number {
    const { times, points } = this.collocation;
    const node = times.length - 1;
    const sample = this.fans.filter((_, p) => p % SAMPLE_STRIDE === 0);
    const lines = sample.reduce((count, fan) => {
      const { bundles, direction } = this.equation.startAt(times[node], fan, this.stages[node]);
      return (
        count + bundles.reduce((sum, { lineCount }) => sum + lineCount, 0) * (direction.crossesOnce ? 1 : SCAN_COST)
      );
    }, 0);
    return (lines / sample.length / this.stages[node].length) * points.length * this.stageCount;
  }

  private get stageCount(): number {
    return this.stages.reduce((count, stages) => count + stages.length, 0);
  }

  /** One sweep: returns the residuals' own coefficients. */
  evaluate(coefficients: Float64Array): Float64Array {
    const { equation, collocation } = this;
    const logBoundaries = valuesOf(collocation, coefficients);
    const rows: Row[] = [];
    const kernels = this.starts.map((starts, node) => {
      this.onProgress(1 / this.stages.length);
      const slices = equation.slicesFor(this.stages[node], coefficients);
      const length = slices.length * this.size;
      const kernel = scratchArray(starts.length * length);
      starts.forEach((start, p) => {
        rows.push(equation.evaluate(start, logBoundaries[rows.length], slices, kernel, p * length));
      });
      return kernel;
    });
    this.linearisation = { rows, kernels };
    return fitted(
      collocation,
      rows.map(({ residual }) => residual),
    );
  }

  /** Solves (Jacobian + damping) · x = `rightSide`. */
  solve(rightSide: Float64Array, damping: number, tolerance: number): Float64Array {
    return gmres((x) => this.multiply(x, damping), rightSide, tolerance, MOST_KRYLOV_STEPS).solution;
  }

  /**
   * The adjoint. Given a figure's derivative by the coefficients, returns the weight of each start's residual in it:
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
    const { size, atStages, collocation } = this;
    const { rows, kernels } = this.linearisation;
    const images = valuesOf(collocation, x);
    for (let node = 0, start = 0; node < kernels.length; node++) {
      const stages = this.stages[node];
      const kernel = kernels[node];
      const length = stages.length * size;
      atStages.fill(0);
      stages.forEach(({ blend }, k) => blend && addBlended(atStages, k * size, x, blend, size));
      for (let at = 0; at < kernel.length; at += length, start++) {
        images[start] = (rows[start].local + damping) * images[start] + dotFrom(kernel, at, atStages, length);
      }
    }
    return fitted(collocation, images);
  }

  private multiplyTransposed(x: Float64Array): Float64Array {
    const { size, atStages, collocation } = this;
    const { rows, kernels } = this.linearisation;
    const weights = valuesOf(collocation, x, collocation.fit);
    const local = weights.map((weight, start) => weight * rows[start].local);
    const image = fitted(collocation, local, collocation.terms);
    for (let node = 0, start = 0; node < kernels.length; node++) {
      const stages = this.stages[node];
      const kernel = kernels[node];
      const length = stages.length * size;
      atStages.fill(0);
      for (let at = 0; at < kernel.length; at += length, start++) {
        const weight = weights[start];
        for (let own = 0; own < length; own++) atStages[own] += weight * kernel[at + own];
      }
      stages.forEach(({ blend }, k) => blend && spreadOver(image, blend, atStages, k * size, size));
    }
    return this.withinFit(image);
  }
}
