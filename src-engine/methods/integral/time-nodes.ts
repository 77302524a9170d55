/** The nodes of the equation's time integral, each with the yields and the boundary that it is to take. */
import { addScaled, dot } from '../../math/matrix.ts';
import { productRule } from './product-rule.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { kinksAt, type Kinks } from './surface/enrichment.ts';
import { nodeTimes, panelAt, valueBlend, type Panel, type TimeBlend } from './surface/panels.ts';
import { blendAt } from './surface/surface.ts';
import { cutAtKnots, piecesOf, settlingCuts, spanNodes, spansFrom, type SpanRule, type TimeNode } from './time-rule.ts';

export interface EquationNode extends TimeNode {
  yields: Float64Array;
  blend: TimeBlend;
}

const LEAST_SPAN_POINTS = 2;
/** A piece of a span between minor knots takes at least this fraction of a whole one's points, so that it is refined too. */
const LEAST_PIECE_FRACTION = 1 / 8;

function panelShare(panels: readonly Panel[], time: number, expiry: number): number {
  const { start, end } = panelAt(panels, time);
  return Math.max((end - start) / expiry, 0.1);
}

function nodesIn(
  { diffusion, periods }: Setting,
  panels: readonly Panel[],
  time: number,
  rule: SpanRule,
): EquationNode[] {
  const nodes = spanNodes(rule.span, rule.count);
  const pieces = piecesOf(
    rule.span,
    time,
    periods.map(({ end }) => end),
  );
  if (pieces.length === 1) {
    return nodes.map(({ elapsed, weight }) => ({
      elapsed,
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
    return { elapsed, weight, yields, blend };
  });
}

/** From `time` to expiry, before any cut at a minor knot. */
function spanRules(setting: Setting, { timePoints }: Resolution, panels: readonly Panel[], time: number): SpanRule[] {
  return spansFrom(panels, time, settlingCuts(setting, setting.today.mix, time)).map((span) => {
    // A span far from the start, or short beside the option's life, needs fewer points.
    const nearness =
      (1 - Math.sqrt(span.from / span.to)) * Math.sqrt(panelShare(panels, time + span.from, setting.expiry));
    return { span, count: Math.max(Math.ceil(timePoints * Math.sqrt(nearness)), LEAST_SPAN_POINTS) };
  });
}

export function equationNodes(
  setting: Setting,
  resolution: Resolution,
  panels: readonly Panel[],
  time: number,
): EquationNode[] {
  const knots = panels.flatMap(({ cuts }) => cuts);
  const leastInPiece = Math.ceil(LEAST_PIECE_FRACTION * resolution.timePoints);
  return spanRules(setting, resolution, panels, time)
    .flatMap((rule) => cutAtKnots(knots, time, rule, leastInPiece))
    .flatMap((rule) => nodesIn(setting, panels, time, rule));
}

/** The factor by which minor knots multiply the expectations in an iteration, which number `actual` at each mix. */
export function minorKnotWork(
  setting: Setting,
  resolution: Resolution,
  panels: readonly Panel[],
  actual: number,
): number {
  if (panels.length === setting.periods.length) return 1;
  const times = panels.flatMap((panel) => nodeTimes(panel).slice(0, panel.nodeCount));
  const rules = times.flatMap((time) => spanRules(setting, resolution, panels, time));
  // Each time node has one more, at expiry.
  return actual / rules.reduce((sum, { count }) => sum + count, times.length);
}
