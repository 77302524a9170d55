/** Steps the European value and the premium back from the expiry together, and reads today's value off both. */
import { dot } from '../../math/matrix.ts';
import { Axis, interpolationWeights, STENCIL_WIDTH } from '../../math/stencils.ts';
import type { Progress } from '../method.ts';
import { European } from './european.ts';
import { discountsAt, forwardSale, pointAt, type Period, type Point } from '../front-fixing/basket.ts';
import type { Panel } from '../front-fixing/front.ts';
import { interpolate, type Patch } from '../front-fixing/mix-grid.ts';
import type { LocalValue, Setup, Solution } from '../front-fixing/solver.ts';
import { Premium } from './premium.ts';
import { ORDER, Step } from './steps.ts';

/** At fineness 1: the nodes on one side of the strike or the boundary, and the steps in the life and in any period. */
const COARSEST = { nodes: 10, steps: 8, periodSteps: 2 };
/** The nodes are even over this many deviations from the strike, and from the boundary. */
const CORE = { european: 1.5, premium: 0.7 };
/** After a change in the curves a thin layer forms at the boundary, for which the core shrinks by this factor. */
const RESTART_CORE = 0.4;
/** A line that is longer than this, in the inverse sinh of its reach, has more nodes in proportion. */
const USUAL_LENGTH = 3.3;
/** The lines lengthen a little with the fineness, so that refinement shows the effect of their ends. */
const REACH_POWER = 0.15;
/** Gamma is differenced over this share of a deviation. */
const DIFFERENCE_STEP = 2e-3;
/** Microseconds for one node in one step, by the number of assets. */
const NODE_COST = [3, 2, 2.5];

export interface Marched extends Solution {
  put: Float64Array;
  call: Float64Array;
  premium?: { values: Float64Array; boundary: Float64Array; scale: number };
}

export function radialAxis({ basket, layout, fineness }: Setup, of: keyof typeof CORE): Axis {
  const plainCore = CORE[of] * layout.deviation;
  const core = plainCore * (of === 'premium' && basket.periods.length > 1 ? RESTART_CORE : 1);
  const length = Math.asinh((layout.reach * fineness ** REACH_POWER) / core);
  const most = Math.round(COARSEST.nodes * fineness * Math.max(length / USUAL_LENGTH, 1));
  return new Axis({ centre: 0, core, step: length / most, least: of === 'european' ? -most : 0, most });
}

export function stepCount({ basket, fineness }: Setup, { start, end }: Period): number {
  const share = Math.sqrt((end - start) / basket.problem.expiry);
  return Math.round(fineness * Math.max(COARSEST.steps * share, COARSEST.periodSteps));
}

function totalSteps(setup: Setup): number {
  return setup.basket.periods.reduce((sum, period) => sum + stepCount(setup, period), 0);
}

export function marchWork(setup: Setup): number {
  const { grid, fineness } = setup;
  return NODE_COST[grid.axes.length] * 3 * COARSEST.nodes * fineness * grid.shares.length * totalSteps(setup);
}

export function march(setup: Setup, progress: Progress): Marched {
  const { basket, layout, grid } = setup;
  const european = new European(setup, radialAxis(setup, 'european'));
  const premium = layout.hasBoundary && new Premium(setup, radialAxis(setup, 'premium'));
  const panels: Panel[] = [];
  let [done, unsettled] = [0, 0];
  for (const period of basket.periods) {
    const count = stepCount(setup, period);
    const clocks = Array.from({ length: count + 1 }, (_, k) => k / count);
    const panel: Panel = { start: period.start, end: period.end, clocks, rows: [], window: ORDER + 2 };
    if (premium) {
      premium.begin(period);
      panel.rows.push(premium.path[0]);
      panels.push(panel);
    }
    for (let index = 1; index < clocks.length; index++) {
      const step = new Step(period, clocks, index);
      european.advance(step);
      progress(++done / totalSteps(setup));
      if (!premium) continue;
      unsettled = Math.max(unsettled, clocks[index] * grid.largestCovered(premium.advance(step, european.opposite)));
      if (!(unsettled < layout.deviation)) return { panels: [], changes: [], unsettled, ...european.values };
      panel.rows.push(premium.path[0]);
    }
  }
  const marched = { panels, changes: [], unsettled, ...european.values };
  if (!premium) return marched;
  const [{ values, origin: boundary, scale }] = premium.levels;
  return { ...marched, premium: { values, boundary, scale } };
}

/** Interpolates a field near one point. It is zero beyond the ends of the lines. */
function fieldNear(
  axis: Axis,
  values: Float64Array,
  patch: Patch,
  placeOf: (point: Point) => number,
  around: Point,
): (point: Point) => number {
  const count = axis.nodes.length;
  if (Math.abs(placeOf(around)) >= axis.nodes[count - 1]) return () => 0;
  const stencil = axis.near(placeOf(around));
  const starts = patch.lines.map((line) => line * count + stencil.first);
  const rows = starts.map((start) => values.subarray(start, start + stencil.nodes.length));
  return (point) => {
    const along = interpolationWeights(stencil, placeOf(point), new Float64Array(STENCIL_WIDTH));
    return patch.weights(point.shares).reduce((sum, weight, k) => sum + weight * dot(rows[k], along), 0);
  };
}

export function marchedValue(setup: Setup, { put, call, premium }: Marched, around: readonly number[]): LocalValue {
  const { basket, grid, layout } = setup;
  const centre = pointAt(basket, around);
  const patch = grid.patchAt(centre.shares);
  const discounts = discountsAt(basket, basket.problem.expiry);
  const outOfTheMoney = centre.logLevel > 0 ? put : call;
  const parity = centre.logLevel > 0 === basket.side > 0 ? 0 : basket.side;
  const parts = [
    (point: Point): number => parity * forwardSale(discounts, point),
    fieldNear(radialAxis(setup, 'european'), outOfTheMoney, patch, ({ logLevel }) => logLevel, centre),
  ];
  if (premium) {
    const placeOf = ({ logLevel, shares }: Point): number =>
      (logLevel - interpolate(patch, premium.boundary, shares)) / premium.scale;
    parts.push(fieldNear(radialAxis(setup, 'premium'), premium.values, patch, placeOf, centre));
  }
  return {
    at: (spots) => parts.reduce((sum, part) => sum + part(pointAt(basket, spots)), 0),
    step: DIFFERENCE_STEP * Math.min(layout.deviation, 1),
  };
}
