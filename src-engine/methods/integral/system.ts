/** The equation at every collocation point, as a function of the surface's coefficients, with its Jacobian. */
import { gmres } from '../../math/gmres.ts';
import { addScaled, dot } from '../../math/matrix.ts';
import { fitted, type Collocation } from './collocation.ts';
import { Equation, type Row, type Stage, type Start } from './equation.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { blended, spreadOver } from './surface/surface.ts';

const MOST_KRYLOV_STEPS = 120;
const SAMPLE_STRIDE = 8;
const SCAN_COST = 15;

export class System {
  readonly collocation: Collocation;
  /** As of the last `evaluate`, by time node and then point. */
  rows: Row[][] = [];
  /** Told of each share of a sweep as it is done. */
  onProgress: (share: number) => void = () => undefined;
  private readonly equation: Equation;
  private readonly size: number;
  private readonly stages: Stage[][];
  /** By term: whether the fit leaves it at zero. */
  private readonly unused: boolean[];
  private laidOut: Start[][] | undefined;

  constructor(setting: Setting, resolution: Resolution, collocation: Collocation) {
    this.collocation = collocation;
    this.equation = new Equation(setting, resolution, collocation.panels, collocation.shape);
    this.size = collocation.shape.basis.size;
    this.unused = Array.from({ length: this.size }, (_, term) => collocation.fit.every((row) => row[term] === 0));
    this.stages = collocation.times.map((time) => this.equation.stagesFrom(time));
  }

  /** By time node, then point. Laying out the lines takes time and memory, so it waits until they are needed. */
  get starts(): Start[][] {
    const { times, points } = this.collocation;
    return (this.laidOut ??= times.map((time, node) =>
      points.map((point) => this.equation.startAt(time, point, this.stages[node])),
    ));
  }

  /** About how many lines one sweep crosses; one that must be scanned counts for several. */
  get lineCount(): number {
    const { times, points } = this.collocation;
    const node = times.length - 1;
    const sample = points.filter((_, p) => p % SAMPLE_STRIDE === 0);
    const lines = sample.reduce((count, point) => {
      const { guesses, direction } = this.equation.startAt(times[node], point, this.stages[node]);
      return count + guesses.length * (direction.crossesOnce ? 1 : SCAN_COST);
    }, 0);
    return (lines / sample.length / this.stages[node].length) * points.length * this.stages.flat().length;
  }

  valueAt(coefficients: Float64Array, node: number, point: number): number {
    return dot(this.collocation.terms[point], coefficients.subarray(node * this.size));
  }

  /** One sweep: returns the residuals' own coefficients. */
  evaluate(coefficients: Float64Array): Float64Array {
    const { equation } = this;
    this.rows = this.starts.map((starts, node) => {
      this.onProgress(1 / this.stages.length);
      const slices = equation.slicesFor(this.stages[node], coefficients);
      return starts.map((start, point) => equation.evaluate(start, this.valueAt(coefficients, node, point), slices));
    });
    return fitted(this.collocation, (node, point) => this.rows[node][point].residual);
  }

  /** Solves (Jacobian + damping) · x = `rightSide`. */
  solve(rightSide: Float64Array, damping: number, tolerance: number): Float64Array {
    return gmres((x) => this.multiply(x, damping), rightSide, tolerance, MOST_KRYLOV_STEPS).solution;
  }

  /**
   * The adjoint. Given a figure's derivative by the coefficients, returns the weight of each start's residual in it:
   * when the residuals change, and the boundary moves to cancel them, the figure falls by their weighted sum.
   */
  residualWeights(byCoefficients: Float64Array, tolerance: number): number[][] {
    const multiply = (x: Float64Array): Float64Array => this.multiplyTransposed(x);
    const { solution } = gmres(multiply, this.withinFit(byCoefficients), tolerance, MOST_KRYLOV_STEPS);
    return this.atStarts(solution);
  }

  private atStarts(x: Float64Array): number[][] {
    return this.rows.map((_, node) =>
      this.collocation.fit.map((contribution) => dot(contribution, x.subarray(node * this.size))),
    );
  }

  /** Drops the terms that the fit leaves at zero. */
  private withinFit(x: Float64Array): Float64Array {
    return x.map((entry, at) => (this.unused[at % this.size] ? 0 : entry));
  }

  private multiply(x: Float64Array, damping: number): Float64Array {
    const { size } = this;
    const images = this.rows.map((rows, node) => {
      const stages = this.stages[node];
      const atStages = new Float64Array(stages.length * size);
      stages.forEach(({ blend }, k) => {
        if (blend) atStages.set(blended(x, blend, size), k * size);
      });
      return rows.map(
        ({ local, kernel }, point) => (local + damping) * this.valueAt(x, node, point) + dot(kernel, atStages),
      );
    });
    return fitted(this.collocation, (node, point) => images[node][point]);
  }

  private multiplyTransposed(x: Float64Array): Float64Array {
    const { size } = this;
    const image = new Float64Array(x.length);
    this.atStarts(x).forEach((weights, node) => {
      const stages = this.stages[node];
      const atStages = new Float64Array(stages.length * size);
      const own = image.subarray(node * size, (node + 1) * size);
      this.rows[node].forEach(({ local, kernel }, point) => {
        addScaled(own, weights[point] * local, this.collocation.terms[point]);
        addScaled(atStages, weights[point], kernel);
      });
      stages.forEach(({ blend }, k) => {
        if (blend) spreadOver(image, blend, atStages.subarray(k * size, (k + 1) * size));
      });
    });
    return this.withinFit(image);
  }
}
