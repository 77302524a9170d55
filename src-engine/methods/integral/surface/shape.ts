/** ln f as a function of the mix, at one time: a chart's coordinates put into a basis. */
import type { LegPoint } from '../legs.ts';
import { Basis, type Block } from './basis.ts';
import type { Chart } from './chart.ts';
import { MomentChart, type MomentChartSpec } from './moment-chart.ts';
import { RatioChart, type RatioChartSpec } from './ratio-chart.ts';

export type ChartSpec = RatioChartSpec | MomentChartSpec;

export interface ShapeSpec {
  chart: ChartSpec;
  blocks: Block[];
}

export class Shape {
  readonly chart: Chart;
  readonly basis: Basis;
  /** Those of the point last evaluated. */
  readonly coordinates: Float64Array;
  /** Set by `differentiate`: the gradient and Hessian of ln f by the logs of the legs. */
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
  private readonly still: Float64Array;
  private readonly rates: Float64Array;
  private readonly chartGradient: Float64Array;
  private readonly chartHessian: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly row: Float64Array;

  constructor({ chart, blocks }: ShapeSpec, legCount: number) {
    this.chart = chart.kind === 'ratios' ? new RatioChart(chart) : new MomentChart(chart);
    const { dimension } = this.chart;
    this.basis = new Basis(blocks, dimension);
    this.coordinates = new Float64Array(dimension);
    this.gradient = new Float64Array(legCount);
    this.hessian = new Float64Array(legCount * legCount);
    this.still = new Float64Array(legCount);
    this.rates = new Float64Array(Math.max(dimension, 1));
    this.chartGradient = new Float64Array(dimension);
    this.chartHessian = new Float64Array(dimension * dimension);
    this.jacobian = new Float64Array(dimension * legCount);
    this.row = new Float64Array(legCount);
  }

  /** The derivative of the last value when the logs move `along`. */
  get rate(): number {
    return this.basis.rate;
  }

  evaluate(coefficients: Float64Array, point: LegPoint, along = this.still): number {
    this.chart.locate(point, along, this.coordinates, this.rates);
    this.basis.moveTo(this.coordinates);
    return this.basis.evaluate(coefficients, this.rates);
  }

  /** The value of each term at a point. */
  terms(point: LegPoint): Float64Array {
    const terms = new Float64Array(this.basis.size);
    this.evaluate(terms, point);
    this.basis.accumulate(1, terms, 0);
    return terms;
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
      for (let j = 0; j < count; j++) {
        gradient[j] += chartGradient[c] * jacobian[c * count + j];
        row[j] = 0;
        for (let k = 0; k < dimension; k++) row[j] += chartHessian[c * dimension + k] * jacobian[k * count + j];
      }
      for (let i = 0; i < count; i++) {
        const slope = jacobian[c * count + i];
        for (let j = 0; j < count; j++) hessian[i * count + j] += slope * row[j];
      }
    }
    return value;
  }
}
