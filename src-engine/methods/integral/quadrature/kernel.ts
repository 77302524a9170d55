/** The WebAssembly kernel that crosses lines, and how a shape and the lines' nodes are put into its memory. */
import { EngineError } from '../../../errors.ts';
import bytes from '../../../kernels/built/lines.ts';
import { Kernel } from '../../../kernels/module.ts';
import { OVERHANG } from '../surface/basis.ts';
import type { Moment } from '../surface/moment-chart.ts';
import type { ChartSpec, Shape } from '../surface/shape.ts';
import type { LineNodes } from './nodes.ts';

const ARRAYS = [
  ...(['side', 'logForwards', 'multiples', 'perDeviation', 'coefficients'] as const),
  ...(['axisWeights', 'covariance', 'normalScale', 'bases', 'parts', 'crossed', 'responses'] as const),
  ...(['gradient', 'hessian'] as const),
];
type ArrayName = (typeof ARRAYS)[number];
type Limit = 'MOST_LEGS' | 'MOST_POLYNOMIALS' | 'MOST_TERMS' | 'SAMPLES';
type Code = (typeof AXIS_KINDS)[Moment['kind']] | 'RATIO' | 'LOGARITHM';

/** See kernels/assembly/lines/. */
interface Functions extends Record<ArrayName | Limit | Code, { value: number }> {
  setBasis(axes: number, blocks: number, stride: number, overhang: number): void;
  setAxisPlaces(axis: number, first: number, last: number): void;
  setBlockPlaces(block: number, outer: number, first: number, last: number): void;
  setChart(axes: number, varianceFloor: number): void;
  setAxis(axis: number, kind: number, power: number, centre: number, halfWidth: number, constant: number): void;
  setNodes(legs: number, lines: number, data: number, scratch: number): void;
  setCurves(address: number, nodes: number, first: number, step: number): void;
  clearSums(part: number, terms: number, constantTerm: number, linearTerm: number): void;
  cross(scale: number, hasSlice: boolean, crossesOnce: boolean, tolerance: number, record: number): number;
  sumCrossingTerms(record: number, constantTerm: number, linearTerm: number): void;
  forgetSandwich(): void;
}

const AXIS_KINDS = {
  variance: 'VARIANCE',
  linear: 'LINEAR',
  quadratic: 'QUADRATIC',
  cubic: 'CUBIC',
  squared: 'SQUARED',
  normalVariance: 'NORMAL_VARIANCE',
} as const satisfies Record<Moment['kind'], string>;

export class LineKernel {
  readonly run: Functions;
  /** Views of the kernel's arrays. Loading nodes may replace them, and `workspace` too. */
  arrays: Record<ArrayName, Float64Array>;
  workspace: Float64Array;
  /** Where in the workspace the record of crossings starts, and the caller's own spare room. */
  recordAt = 0;
  spareAt = 0;
  private readonly kernel = new Kernel<Functions>(bytes);
  private readonly mostRecorded: number;
  /** What the memory holds. Neither ever changes, so it need not be copied again. */
  private shape: Shape | null = null;
  private nodes: LineNodes | null = null;

  constructor() {
    this.run = this.kernel.run;
    this.mostRecorded = 2 * this.run.SAMPLES.value;
    this.workspace = this.kernel.workspace(1);
    this.arrays = this.views();
  }

  addressOf(place: number): number {
    return this.kernel.start + Float64Array.BYTES_PER_ELEMENT * place;
  }

  loadNodes(nodes: LineNodes, spare = 0): void {
    if (nodes === this.nodes && this.spareAt + spare <= this.workspace.length) return;
    const { data, lineCount, legCount } = nodes;
    const scratchAt = data.length + (data.length % 2);
    this.recordAt = scratchAt + (lineCount + 1) * legCount;
    this.spareAt = this.recordAt + (lineCount + 1) * this.mostRecorded;
    const workspace = this.kernel.workspace(this.spareAt + spare);
    if (workspace !== this.workspace) {
      this.workspace = workspace;
      this.arrays = this.views();
    }
    workspace.set(data);
    this.run.setNodes(legCount, lineCount, this.addressOf(0), this.addressOf(scratchAt));
    this.nodes = nodes;
  }

  loadShape(shape: Shape): void {
    if (shape === this.shape) return;
    const { run } = this;
    const { blocks, degrees, stride, size } = shape.basis;
    if (size > run.MOST_TERMS.value || degrees.length * stride > run.MOST_POLYNOMIALS.value) {
      throw new EngineError('not-converged', `the boundary would need a polynomial of degree ${stride - 1} in the mix`);
    }
    run.setBasis(degrees.length, blocks.length, stride, OVERHANG);
    degrees.forEach((degree, axis) => run.setAxisPlaces(axis, axis * stride, axis * stride + degree));
    blocks.forEach(({ outer, outerDegree, inner, from, to }, block) => {
      run.setBlockPlaces(block, outer * stride + outerDegree, inner * stride + from, inner * stride + to);
    });
    this.loadChart(shape.spec.chart);
    this.shape = shape;
  }

  private loadChart(chart: ChartSpec): void {
    const { run, arrays } = this;
    const setWeights = (axis: number, weights: Float64Array): void =>
      arrays.axisWeights.set(weights, axis * run.MOST_LEGS.value);
    if (chart.kind === 'ratios') {
      run.setChart(chart.axes.length, 0);
      chart.axes.forEach(({ form, centre, gain, focus }, axis) => {
        setWeights(axis, form);
        run.setAxis(axis, run.RATIO.value, 0, centre, focus, gain);
      });
      return;
    }
    run.setChart(chart.axes.length, chart.varianceFloor);
    run.forgetSandwich();
    arrays.normalScale.set(chart.normalScale);
    chart.covariance.forEach((row, i) => arrays.covariance.set(row, i * row.length));
    chart.axes.forEach(({ moment, transform, centre, halfWidth }, axis) => {
      if ('weights' in moment) setWeights(axis, moment.weights);
      const [power, floor] = transform.kind === 'log' ? [run.LOGARITHM.value, transform.floor] : [transform.power, 0];
      run.setAxis(axis, run[AXIS_KINDS[moment.kind]].value, power, centre, halfWidth, floor);
    });
  }

  private views(): Record<ArrayName, Float64Array> {
    const { buffer } = this.workspace;
    const entries = ARRAYS.map((name) => [name, new Float64Array(buffer, this.run[name].value)]);
    return Object.fromEntries(entries) as Record<ArrayName, Float64Array>;
  }
}

let shared: LineKernel | undefined;

/** One serves every caller, as each has read its answer before the next asks. */
export function lineKernel(): LineKernel {
  return (shared ??= new LineKernel());
}
