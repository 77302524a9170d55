/** The hedging study with the computed boundary as the policy, and the representation's delta as the hedge. */
import type { Accuracy } from '../../../job/schema.ts';
import { Random } from '../../../math/random.ts';
import { hedgingDays, simulateHedging, type HedgingBatch, type Strategy } from '../../../simulation/hedging.ts';
import { spotSensitivities } from '../greeks.ts';
import { LegPoint } from '../legs.ts';
import { Representation } from '../representation.ts';
import { HEDGING } from '../resolution.ts';
import type { Setting } from '../setting.ts';
import type { Surface } from '../surface/surface.ts';
import { spanNodes, spansFrom, type TimeNode } from '../time-rule.ts';

export const HEDGING_BATCHES = 8;
/** Deltas per batch, times the cost of one relative to a single asset's. */
const WORK: Record<Accuracy, number> = { fast: 1.5e4, standard: 4.5e4, high: 1.5e5 };
const PATHS_PER_BATCH = { least: 24, most: 125 };
/** A hedge is held for a day, so its delta needs three digits and no more. */
const TIME_POINTS = 4;
/** Any direction gives the same integrals, so the lines are kept until the shares have moved this far in all. */
const STEERING_REACH = 0.25;
const STREAM = 0xed;

export function hedgingBatch(setting: Setting, surface: Surface | null, batch: number): HedgingBatch {
  const { problem, legs, expiry } = setting;
  const representation = new Representation(setting, surface, HEDGING);
  const probe = new LegPoint(legs);
  let steering = setting.today;
  const known = new Map<number, TimeNode[]>();
  const nodesAt = (time: number): TimeNode[] => {
    const spans = surface && !known.has(time) ? spansFrom(setting.periods, time, []) : [];
    const points = Math.max(Math.round(TIME_POINTS / Math.sqrt(spans.length)), 2);
    const nodes = known.get(time) ?? spans.flatMap((span) => spanNodes(span, points));
    known.set(time, nodes);
    return nodes;
  };
  const strategy: Strategy = {
    shouldExercise: (time, state) =>
      surface !== null && probe.atSpots(state).logRatio <= surface.logBoundary(time, probe),
    delta(time, state, out) {
      const { logs, mix } = probe.atSpots(state);
      const moved = mix.reduce((sum, share, j) => sum + Math.abs(share - steering.mix[j]), 0);
      if (moved > STEERING_REACH) steering = new LegPoint(legs).atSpots(state);
      const { gradient } = spotSensitivities(setting, representation, { time, point: steering }, nodesAt(time), logs);
      for (let i = 0; i < legs.assetCount; i++) out[i] = gradient[i] / state[i];
    },
  };
  const affordable = WORK[problem.accuracy] / (hedgingDays(expiry) * Math.sqrt(legs.assetCount));
  const paths = Math.round(Math.min(Math.max(affordable, PATHS_PER_BATCH.least), PATHS_PER_BATCH.most));
  return simulateHedging(problem, strategy, paths, new Random(problem.seed, STREAM, batch));
}
