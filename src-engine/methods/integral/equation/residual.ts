/**
 * The Robin condition for lognormal legs, with its exact derivatives. Moving the collocation point along the lines by the
 * direction d multiplies leg j by exp(dⱼ) and shifts every crossing alike, so for each leg and time node
 *
 *     (c + ′) E[yⱼ; not exercised] = (c + dⱼ) E[yⱼ; not exercised] + yⱼφ at the crossing / the lines' length,
 *
 * and a crossing that moves by δξ changes that by −yⱼφ·(c + ξ/length)·δξ.
 */
import { LognormalExpectation, type Sensitivities } from '../expectation/expectation.ts';
import type { SolverContext } from '../problem/context.ts';
import type { LegPoint } from '../problem/legs.ts';
import type { Direction } from '../quadrature/direction.ts';
import { CONTINUED, Lines } from '../quadrature/lines.ts';
import type { LineNodes } from '../quadrature/nodes.ts';
import type { BoundarySlice } from '../surface/surface.ts';
import type { EquationNode } from './time-nodes.ts';

/** A point of the boundary where the equation is imposed, with the time nodes of its integral and the lines at each. */
export interface CollocationPoint {
  /** Only its mix counts: P/R there is the unknown. */
  legPoint: LegPoint;
  direction: Direction;
  /** c */
  robin: number;
  timeNodes: EquationNode[];
  lineNodes: LineNodes[];
}

/** The boundary at each time node. Null at expiry, and where there is no exercise region. */
export type Slices = readonly (BoundarySlice | null)[];

/** The residual at a collocation point, and its derivatives. */
export interface Row {
  residual: number;
  /** The size of the negative terms: cW + W′ is about `losses` times the residual. */
  losses: number;
  /** By ln f at the collocation point itself. */
  local: number;
}

export interface Residual {
  /**
   * At the point's mix, with the legs at `logs`. The derivatives by the coefficients of ln f at each time node in turn
   * go into `kernel`, which must be zero, from `at` on.
   */
  evaluate(point: CollocationPoint, logs: Float64Array, slices: Slices, kernel: Float64Array, at: number): Row;
  /** Adds a multiple of the derivatives of cW + W′ by the volatilities, the correlations and the rate. */
  addRisk(point: CollocationPoint, logs: Float64Array, slices: Slices, multiple: number, sum: Sensitivities): void;
}

export class LognormalResidual implements Residual {
  private readonly context: SolverContext;
  private readonly termCount: number;
  private readonly tolerance: number;
  private readonly lines: Lines;
  private expectation: LognormalExpectation | undefined;
  /** By time node and term: the response of the gains, and that of the losses. */
  private pairs = new Float64Array(0);

  constructor(context: SolverContext, termCount: number, crossingTolerance: number) {
    this.context = context;
    this.termCount = termCount;
    this.tolerance = crossingTolerance;
    this.lines = new Lines(context.legs, crossingTolerance);
  }

  evaluate(point: CollocationPoint, logs: Float64Array, slices: Slices, kernel: Float64Array, at: number): Row {
    const { lines, termCount } = this;
    const { side, count } = this.context.legs;
    const { robin, timeNodes, lineNodes, direction } = point;
    const length = timeNodes.length * termCount;
    if (this.pairs.length < 2 * length) this.pairs = new Float64Array(2 * length);
    const { pairs } = this;
    // Each with its derivative by ln f at the collocation point.
    let gains = 0;
    let losses = 0;
    let localGains = 0;
    let localLosses = 0;
    for (let k = 0; k < timeNodes.length; k++) {
      const { step, weight, yields, blend } = timeNodes[k];
      const slice = slices[k];
      const hasRegion = slice !== null || blend === null;
      const perLength = 1 / (step.scale * lineNodes[k].frame.stretch);
      for (let j = 0; j < count; j++) lines.multiples[j] = weight * side[j] * (yields ? yields[j] : 1);
      if (hasRegion) lines.cross(logs, step, lineNodes[k], slice, CONTINUED, 'responses', robin, perLength);
      const { parts, crossed, responses } = lines;
      for (let j = 0; j < count; j++) {
        const continued = hasRegion ? parts[j] : Math.exp(logs[j] + step.logGrowth[j]);
        const term =
          lines.multiples[j] * ((robin + direction.move[j]) * continued + (hasRegion ? perLength * crossed[j] : 0));
        const local = side[j] > 0 ? term : 0;
        if (lines.multiples[j] > 0) {
          gains += term;
          localGains += local;
        } else {
          losses -= term;
          localLosses -= local;
        }
      }
      if (hasRegion) {
        localGains += responses[0];
        localLosses += responses[1];
      }
      if (slice) pairs.set(lines.termResponses, 2 * k * termCount);
      else pairs.fill(0, 2 * k * termCount, 2 * (k + 1) * termCount);
    }
    const perGain = 1 / gains;
    const perLoss = 1 / losses;
    for (let own = 0; own < length; own++) kernel[at + own] = pairs[2 * own + 1] * perLoss - pairs[2 * own] * perGain;
    return { residual: Math.log(gains / losses), local: localGains * perGain - localLosses * perLoss, losses };
  }

  addRisk(point: CollocationPoint, logs: Float64Array, slices: Slices, multiple: number, sum: Sensitivities): void {
    const expectation = (this.expectation ??= new LognormalExpectation(this.context, this.tolerance));
    point.timeNodes.forEach(({ step, weight, yields }, k) => {
      if (yields && !slices[k]) return;
      const nodes = point.lineNodes[k];
      const perLength = 1 / (step.scale * nodes.frame.stretch);
      expectation.take(logs, step, nodes, slices[k], yields, 'spots', point.robin, perLength);
      expectation.addParameterRisk(sum, multiple * weight);
    });
  }
}
