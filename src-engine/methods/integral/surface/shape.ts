/** ln f as a function of the mix, at one time: a chart's coordinates put into a basis. */
import { addOuterProducts } from '../../../math/matrix.ts';
import type { LegPoint } from '../problem/legs.ts';
import { Basis, type Block, type Chart } from './basis.ts';
import { MomentChart, type MomentChartSpec } from './moment-chart.ts';
import { RatioChart, type RatioChartSpec } from './ratio-chart.ts';

export type ChartSpec = RatioChartSpec | MomentChartSpec;

export interface ShapeSpec {
  chart: ChartSpec;
  blocks: Block[];
}

export class Shape {
  readonly spec: ShapeSpec;
  readonly chart: Chart;
  readonly basis: Basis;
  /** Set by `differentiate`: the gradient and Hessian of ln f by the logs of the legs. */
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
  private readonly coordinates: Float64Array;
  private readonly chartGradient: Float64Array;
  private readonly chartHessian: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly row: Float64Array;

  constructor(spec: ShapeSpec, legCount: number) {
    const { chart, blocks } = spec;
    this.spec = spec;
    this.chart = chart.kind === 'ratios' ? new RatioChart(chart) : new MomentChart(chart);
    const { dimension } = this.chart;
    this.basis = new Basis(blocks, dimension);
    this.coordinates = new Float64Array(dimension);
    this.gradient = new Float64Array(legCount);
    this.hessian = new Float64Array(legCount * legCount);
    this.chartGradient = new Float64Array(dimension);
    this.chartHessian = new Float64Array(dimension * dimension);
    this.jacobian = new Float64Array(dimension * legCount);
    this.row = new Float64Array(legCount);
  }

  evaluate(coefficients: Float64Array, point: LegPoint): number {
    this.moveTo(point);
    return this.basis.evaluate(coefficients);
  }

  /** The value of each term at a point. */
  terms(point: LegPoint): Float64Array {
    this.moveTo(point);
    return this.basis.terms();
  }

  /** Returns the value, and sets `gradient` and `hessian`. */
  differentiate(coefficients: Float64Array, point: LegPoint): number {
    const { gradient, hessian, jacobian, chartGradient, chartHessian, row } = this;
    const { dimension } = this.chart;
    const count = gradient.length;
    const value = this.evaluate(coefficients, point);
    this.basis.differentiate(coefficients, this.coordinates, chartGradient, chartHessian);
    this.chart.differentiate(point, chartGradient, jacobian, hessian);
    gradient.fill(0);
    for (let c = 0; c < dimension; c++) {
      for (let j = 0; j < count; j++) gradient[j] += chartGradient[c] * jacobian[c * count + j];
      // Row c of the chart's Hessian, from its diagonal on. Most are empty, as the minor coordinates enter linearly.
      let isEmpty = true;
      for (let k = c; k < dimension; k++) {
        const entry = chartHessian[c * dimension + k] * (k === c ? 0.5 : 1);
        if (entry === 0) continue;
        for (let j = 0; j < count; j++) row[j] = (isEmpty ? 0 : row[j]) + entry * jacobian[k * count + j];
        isEmpty = false;
      }
      if (!isEmpty) addOuterProducts(hessian, 1, row, jacobian, c * count);
    }
    return value;
  }

  private moveTo(point: LegPoint): void {
    this.chart.locate(point, this.coordinates);
    this.basis.moveTo(this.coordinates);
  }
}
