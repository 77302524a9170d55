/** Steps the European value and the premium back from the expiry together, and reads today's value off both. */
import { dot } from '../../math/matrix.ts';
import { Axis, interpolationWeights, STENCIL_WIDTH } from '../../math/stencils.ts';
import type { Progress } from '../method.ts';
import { European } from './european.ts';
import { discountsAt, forwardSale, pointAt, type MarketPeriod, type Point } from '../front-fixing/basket.ts';
import type { Panel } from '../front-fixing/front.ts';
import { interpolate, type MixStencil } from '../front-fixing/mix-grid.ts';
import { forAssets } from '../front-fixing/schemes.ts';
import type { LocalValue, SolverContext, Solution } from '../front-fixing/solver.ts';
import { Premium } from './premium.ts';
import { GRID_SCHEME, NODE_COST } from './schemes.ts';
import { ORDER, Step } from './steps.ts';

/** Gamma is differenced over this fraction of a deviation. */
const DIFFERENCE_STEP = 2e-3;

export interface MarchedSolution extends Solution {
  put: Float64Array;
  call: Float64Array;
  premium?: { values: Float64Array; boundary: Float64Array; scale: number };
}

export function radialAxis({ basket, layout, gridDensity }: SolverContext, of: 'european' | 'premium'): Axis {
  const { nodes, restartCore, reachPower, usualLength } = GRID_SCHEME;
  const plainCore = GRID_SCHEME.core[of] * layout.deviation;
  const core = plainCore * (of === 'premium' && basket.periods.length > 1 ? restartCore : 1);
  const length = Math.asinh((layout.reach * gridDensity ** reachPower) / core);
  const most = Math.round(nodes * gridDensity * Math.max(length / usualLength, 1));
  return new Axis({ centre: 0, core, step: length / most, least: of === 'european' ? -most : 0, most });
}

export function stepCount({ basket, gridDensity }: SolverContext, { start, end }: MarketPeriod): number {
  const fraction = Math.sqrt((end - start) / basket.problem.expiry);
  return Math.round(gridDensity * Math.max(GRID_SCHEME.steps * fraction, GRID_SCHEME.leastSteps));
}

function totalSteps(context: SolverContext): number {
  return context.basket.periods.reduce((sum, period) => sum + stepCount(context, period), 0);
}

export function marchWork(context: SolverContext): number {
  const { basket, grid, gridDensity } = context;
  const nodeCost = forAssets(NODE_COST, basket.problem);
  return nodeCost * 3 * GRID_SCHEME.nodes * gridDensity * grid.shares.length * totalSteps(context);
}

export function march(context: SolverContext, progress: Progress): MarchedSolution {
  const { basket, layout, grid } = context;
  const european = new European(context, radialAxis(context, 'european'));
  const premium = layout.hasBoundary && new Premium(context, radialAxis(context, 'premium'));
  const panels: Panel[] = [];
  let [done, lastMove] = [0, 0];
  for (const period of basket.periods) {
    const count = stepCount(context, period);
    const rootTimes = Array.from({ length: count + 1 }, (_, k) => k / count);
    const panel: Panel = { start: period.start, end: period.end, rootTimes, rows: [], window: ORDER + 2 };
    if (premium) {
      premium.begin(period);
      panel.rows.push(premium.path[0]);
      panels.push(panel);
    }
    for (let index = 1; index < rootTimes.length; index++) {
      const step = new Step(period, rootTimes, index);
      european.advance(step);
      progress(++done / totalSteps(context));
      if (!premium) continue;
      lastMove = Math.max(lastMove, rootTimes[index] * grid.largestCovered(premium.advance(step, european.opposite)));
      if (!(lastMove < layout.deviation)) return { panels: [], changes: [], lastMove, ...european.values };
      panel.rows.push(premium.path[0]);
    }
  }
  const marched = { panels, changes: [], lastMove, ...european.values };
  if (!premium) return marched;
  const [{ values, origin: boundary, scale }] = premium.levels;
  return { ...marched, premium: { values, boundary, scale } };
}

/** Interpolates a field near one point. It is zero beyond the ends of the lines. */
function fieldNear(
  axis: Axis,
  values: Float64Array,
  mixStencil: MixStencil,
  placeOf: (point: Point) => number,
  around: Point,
): (point: Point) => number {
  const count = axis.nodes.length;
  if (Math.abs(placeOf(around)) >= axis.nodes[count - 1]) return () => 0;
  const stencil = axis.near(placeOf(around));
  const starts = mixStencil.lines.map((line) => line * count + stencil.first);
  const rows = starts.map((start) => values.subarray(start, start + stencil.nodes.length));
  return (point) => {
    const along = interpolationWeights(stencil, placeOf(point), new Float64Array(STENCIL_WIDTH));
    return mixStencil.weights(point.shares).reduce((sum, weight, k) => sum + weight * dot(rows[k], along), 0);
  };
}

export function marchedValue(
  context: SolverContext,
  { put, call, premium }: MarchedSolution,
  around: readonly number[],
): LocalValue {
  const { basket, grid, layout } = context;
  const centre = pointAt(basket, around);
  const mixStencil = grid.stencilAt(centre.shares);
  const discounts = discountsAt(basket, basket.problem.expiry);
  const outOfTheMoney = centre.logLevel > 0 ? put : call;
  const parity = centre.logLevel > 0 === basket.side > 0 ? 0 : basket.side;
  const parts = [
    (point: Point): number => parity * forwardSale(discounts, point),
    fieldNear(radialAxis(context, 'european'), outOfTheMoney, mixStencil, ({ logLevel }) => logLevel, centre),
  ];
  if (premium) {
    const placeOf = ({ logLevel, shares }: Point): number =>
      (logLevel - interpolate(mixStencil, premium.boundary, shares)) / premium.scale;
    parts.push(fieldNear(radialAxis(context, 'premium'), premium.values, mixStencil, placeOf, centre));
  }
  return {
    at: (spots) => parts.reduce((sum, part) => sum + part(pointAt(basket, spots)), 0),
    step: DIFFERENCE_STEP * Math.min(layout.deviation, 1),
  };
}
