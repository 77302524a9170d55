/** The hedging study with the computed boundary as the policy, and the representation's delta as the hedge. */
import { Random } from '../../../math/random.ts';
import { hedgingDays, simulateHedging, type HedgingBatch, type Strategy } from '../../../simulation/hedging.ts';
import { Representation } from '../expectation/representation.ts';
import { spotSensitivities } from '../greeks/greeks.ts';
import type { SolverContext } from '../problem/context.ts';
import { LegPoint } from '../problem/legs.ts';
import { HEDGING_ORDER } from '../problem/resolution.ts';
import { spanNodes, spansFrom, type TimeNode } from '../quadrature/time-rule.ts';
import { SCHEMES } from '../schemes.ts';
import type { Surface } from '../surface/surface.ts';

export const HEDGING_BATCHES = 8;
const PATHS_PER_BATCH = { least: 24, most: 125 };
/** A hedge is held for a day, so its delta needs three digits and no more. */
const TIME_POINTS = 4;
/** Any direction gives the same integrals, so the lines are kept until the shares have moved this far in all. */
const MOST_MIX_MOVE = 0.25;
const STREAM = 0xed;

export function hedgingBatch(context: SolverContext, surface: Surface | null, batch: number): HedgingBatch {
  const { problem, legs, expiry } = context;
  const representation = new Representation(context, surface, HEDGING_ORDER);
  const probe = new LegPoint(legs);
  let reference = context.today;
  const known = new Map<number, TimeNode[]>();
  const nodesAt = (time: number): TimeNode[] => {
    let nodes = known.get(time);
    if (nodes) return nodes;
    const spans = surface ? spansFrom(context.periods, time, []) : [];
    const points = Math.max(Math.round(TIME_POINTS / Math.sqrt(spans.length)), 2);
    known.set(time, (nodes = spans.flatMap((span) => spanNodes(span, points))));
    return nodes;
  };
  const strategy: Strategy = {
    shouldExercise: (time, state) =>
      surface !== null && probe.atSpots(state).logRatio <= surface.logBoundary(time, probe),
    delta(time, state, out) {
      const { logs, mix } = probe.atSpots(state);
      const moved = mix.reduce((sum, share, j) => sum + Math.abs(share - reference.mix[j]), 0);
      if (moved > MOST_MIX_MOVE) reference = new LegPoint(legs).atSpots(state);
      const { gradient } = spotSensitivities(context, representation, { time, point: reference }, nodesAt(time), logs);
      for (let i = 0; i < legs.assetCount; i++) out[i] = gradient[i] / state[i];
    },
  };
  const affordable = SCHEMES[problem.accuracy].hedgingWork / (hedgingDays(expiry) * Math.sqrt(legs.assetCount));
  const paths = Math.round(Math.min(Math.max(affordable, PATHS_PER_BATCH.least), PATHS_PER_BATCH.most));
  return simulateHedging(problem, strategy, paths, new Random(problem.seed, STREAM, batch));
}
