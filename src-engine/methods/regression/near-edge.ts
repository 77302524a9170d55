/**
 * Gamma jumps at an American exercise boundary, and both the bumps and the time step blur that jump. So close to the
 * boundary, gamma is taken from a point just clear of it, and theta is interpolated from there to 0 on the boundary.
 */
import { bumpOf } from './bumps.ts';
import type { Holder } from './policy.ts';
import { FittedRegion } from './region.ts';

/** The blur reaches this many bumps from the boundary. */
const CLEAR_BUMPS = 1.6;
/** Margins from a fit are too rough to place a point closer to the boundary than this share of the blur. */
const LEAST_SHARE = 0.02;

export interface NearEdge {
  /** Today's distance from the boundary, as a relative move and as a share of the distance of `clear`. */
  room: number;
  share: number;
  clear: Float64Array;
}

/** Undefined unless today's spots are within the blur. */
export function nearEdge(holder: Holder): NearEdge | undefined {
  const { features, stepper, policy } = holder;
  // The coarse holder reads the edge from another rung, so that the edge's error shows in the Greeks' bias.
  const region = new FittedRegion(holder, holder.isCoarse ? 0 : undefined);
  const marginAt = (state: Float64Array): number => region.signedDistance(0, state.subarray(0, -1));
  const today = stepper.today();
  const room = Math.max(marginAt(today), 0);
  features.read(0, today);
  const blur = CLEAR_BUMPS * bumpOf(holder, features.deviation);
  if (!(policy.schedule.american && room < blur)) return undefined;
  const [up, down] = [blur - room, room - blur].map((move) =>
    today.map((entry, i) => entry * (1 + move * (features.ray[i] ?? 0))),
  );
  const clear = marginAt(down) > marginAt(up) ? down : up;
  const distance = Math.min(marginAt(clear), 2 * blur);
  return { room, share: distance > room ? Math.max(room / distance, LEAST_SHARE) : 1, clear };
}
