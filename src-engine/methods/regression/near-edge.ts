/**
 * Gamma jumps at an American exercise boundary, and both the bumps and the time step blur that jump. So close to the
 * boundary, gamma is taken from a point just clear of it, and theta is interpolated from there to 0 on the boundary.
 */
import { bumpOf } from './spot-derivatives.ts';
import type { ExercisePolicy } from './policy.ts';
import { FittedRegion } from './region.ts';

/** The blur reaches this many bumps from the boundary. */
const CLEAR_BUMPS = 1.6;
/** Distances from a fit are too rough to place a point closer to the boundary than this fraction of the blur. */
const LEAST_FRACTION = 0.02;

export interface NearEdge {
  /** Today's distance from the boundary, as a relative move and as a fraction of the distance of `clear`. */
  room: number;
  fraction: number;
  clear: Float64Array;
}

/** Undefined unless today's spots are within the blur. */
export function nearEdge(policy: ExercisePolicy): NearEdge | undefined {
  const { features, stepper, schedule } = policy;
  // The coarse policy reads the edge from another level, so that the edge's error shows in the Greeks' bias.
  const region = new FittedRegion(policy, policy.isCoarse ? 0 : undefined);
  const distanceAt = (state: Float64Array): number => region.signedDistance(0, state.subarray(0, -1));
  const today = stepper.today();
  const room = Math.max(distanceAt(today), 0);
  features.read(0, today);
  const blur = CLEAR_BUMPS * bumpOf(policy, features.deviation);
  if (!(schedule.american && room < blur)) return undefined;
  const [up, down] = [blur - room, room - blur].map((move) =>
    today.map((entry, i) => entry * (1 + move * (features.ray[i] ?? 0))),
  );
  const clear = distanceAt(down) > distanceAt(up) ? down : up;
  const distance = Math.min(distanceAt(clear), 2 * blur);
  return { room, fraction: distance > room ? Math.max(room / distance, LEAST_FRACTION) : 1, clear };
}
