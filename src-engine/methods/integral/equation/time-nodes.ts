/** The nodes of the equation's time integral, each with the yields and the boundary that it is to take. */
import { addScaled, dot } from '../../../math/matrix.ts';
import type { SolverContext } from '../problem/context.ts';
import type { Step } from '../problem/diffusion.ts';
import { refinedCount, type Resolution } from '../problem/resolution.ts';
import {
  piecePoints,
  piecesOf,
  productRule,
  settlingCuts,
  spanNodes,
  spansFrom,
  type Span,
  type SpanRule,
} from '../quadrature/time-rule.ts';
import { kinksAt, nodeTimes, panelAt, valueBlend, type Kinks, type Panel, type TimeBlend } from '../surface/panels.ts';
import { blendAt } from '../surface/surface.ts';

/** One expectation in the equation: at a node of the time integral, or at expiry. */
export interface EquationNode {
  step: Step;
  weight: number;
  /** Null at expiry, where each leg counts once. */
  yields: Float64Array | null;
  /** Null at expiry. Without weights where there is no exercise region. */
  blend: TimeBlend | null;
}

/** What the time integrals of one refinement level depend on. */
export interface TimeGrid {
  context: SolverContext;
  resolution: Resolution;
  panels: readonly Panel[];
}

const LEAST_SPAN_POINTS = 2;

function panelFraction(panels: readonly Panel[], time: number, expiry: number): number {
  const { start, end } = panelAt(panels, time);
  return Math.max((end - start) / expiry, 0.1);
}

function nodesIn({ context, panels }: TimeGrid, time: number, rule: SpanRule): EquationNode[] {
  const { diffusion, periods } = context;
  const nodes = spanNodes(rule.span, rule.count);
  const knots = periods.map(({ end }) => end);
  const pieces = piecesOf(rule.span, time, knots);
  if (pieces.length === 1) {
    return nodes.map(({ elapsed, weight }) => ({
      step: diffusion.step(time, elapsed),
      weight,
      yields: diffusion.yieldsAt(time + elapsed),
      blend: blendAt(panels, time + elapsed),
    }));
  }
  const { samples, weights } = productRule(rule, pieces);
  const sampledYields = samples.map((elapsed) => diffusion.yieldsAt(time + elapsed));
  const sampledKinks = new Map<Kinks, number[]>();
  const sample = (kinks: Kinks): number[] => {
    const values = sampledKinks.get(kinks) ?? samples.map((elapsed) => kinksAt(kinks, time + elapsed));
    sampledKinks.set(kinks, values);
    return values;
  };
  return nodes.map(({ elapsed, weight }, i) => {
    const yields = new Float64Array(sampledYields[0].length);
    sampledYields.forEach((own, k) => addScaled(yields, weights[i][k], own));
    const blend = valueBlend(panelAt(panels, time + elapsed), time + elapsed, (kinks) =>
      dot(weights[i], sample(kinks)),
    );
    return { step: diffusion.step(time, elapsed), weight, yields, blend };
  });
}

/** From `time` to expiry, in pieces between the `knots`. */
export function spanRules(grid: TimeGrid, time: number, knots: readonly number[] = []): SpanRule[] {
  const { context, resolution, panels } = grid;
  return spansFrom(panels, time, settlingCuts(context, context.today.mix, time)).flatMap((span) => {
    // A span far from the start, or short beside the option's life, needs fewer points.
    const nearness =
      (1 - Math.sqrt(span.from / span.to)) * Math.sqrt(panelFraction(panels, time + span.from, context.expiry));
    const pointsIn = (piece: Span, { timePoints }: Resolution): number =>
      piecePoints({ span, count: Math.max(Math.ceil(timePoints * Math.sqrt(nearness)), LEAST_SPAN_POINTS) }, piece);
    return piecesOf(span, time, knots).map((piece) => ({
      span: piece,
      count: refinedCount(resolution, (own) => pointsIn(piece, own)),
    }));
  });
}

export function equationNodes(grid: TimeGrid, time: number): EquationNode[] {
  const { context, panels } = grid;
  const knots = panels.flatMap(({ cuts }) => cuts);
  const rules = spanRules(grid, time, knots);
  const atExpiry = { step: context.diffusion.step(time, context.expiry - time), weight: 1, yields: null, blend: null };
  return [...rules.flatMap((rule) => nodesIn(grid, time, rule)), atExpiry];
}

/** The factor by which minor knots multiply the expectations in an iteration, which number `actual` at each mix. */
export function minorKnotWork(grid: TimeGrid, actual: number): number {
  const { context, panels } = grid;
  if (panels.length === context.periods.length) return 1;
  const times = panels.flatMap((panel) => nodeTimes(panel).slice(0, panel.nodeCount));
  const rules = times.flatMap((time) => spanRules(grid, time));
  // Each time node has one more, at expiry.
  return actual / rules.reduce((sum, { count }) => sum + count, times.length);
}
