/** The nodes of the equation's time integral, each with the yields and the boundary that it is to take. */
import { addScaled, dot } from '../../math/matrix.ts';
import { productRule } from './product-rule.ts';
import type { Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import { kinksAt, type Kinks } from './surface/enrichment.ts';
import { panelAt, valueBlend, type Panel, type TimeBlend } from './surface/panels.ts';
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

/** From `time` to expiry. */
export function equationNodes(
  setting: Setting,
  resolution: Resolution,
  panels: readonly Panel[],
  time: number,
): EquationNode[] {
  const { timePoints } = resolution;
  const knots = panels.flatMap(({ cuts }) => cuts);
  const leastInPiece = Math.ceil(LEAST_PIECE_FRACTION * timePoints);
  return spansFrom(panels, time, settlingCuts(setting, setting.today.mix, time)).flatMap((span) => {
    // A span far from the start, or short beside the option's life, needs fewer points.
    const nearness =
      (1 - Math.sqrt(span.from / span.to)) * Math.sqrt(panelShare(panels, time + span.from, setting.expiry));
    const count = Math.max(Math.ceil(timePoints * Math.sqrt(nearness)), LEAST_SPAN_POINTS);
    return cutAtKnots(knots, time, { span, count }, leastInPiece).flatMap((rule) =>
      nodesIn(setting, panels, time, rule),
    );
  });
}
