/** Every segment of u on which a signed distance is at most 0. It is NaN where the method does not cover u. */
import { findRoot } from '../math/roots.ts';

/** How far the search runs beyond the money and beyond today: a factor of 10,000. */
const REACH = Math.log(1e4);
/** The samples are 3% apart at the money, and their spacing grows with the distance from it. */
const FINEST_STEP = 0.03;
const STEP_GROWTH = 0.15;
/** Tight enough to take second differences of the roots. */
const ROOT_TOLERANCE = 1e-10;
/** A segment or a gap narrower than this may be missed. */
const NARROWEST = 1e-4;
const GOLDEN_CUT = (3 - Math.sqrt(5)) / 2;

type SignedDistance = (u: number) => number;

interface Sample {
  u: number;
  value: number;
}

/** A null end is open: the segment runs on as far as can be seen. */
export interface Segment<End> {
  from: End | null;
  to: End | null;
}

const isInside = ({ value }: Sample): boolean => value <= 0;

function samplePoints(centre: number): number[] {
  const points = [centre];
  for (const direction of [-1, 1]) {
    const reach = REACH + Math.max(-direction * centre, 0);
    for (let away = FINEST_STEP; away < reach; away += FINEST_STEP + STEP_GROWTH * away) {
      points.push(centre + direction * away);
    }
  }
  return [...new Set([0, ...points])].sort((a, b) => a - b);
}

/** Where the signed distance nears 0 and turns back between samples, a golden-section search for a point across it. */
function hiddenSample(signedDistance: SignedDistance, left: Sample, middle: Sample, right: Sample): Sample[] {
  const side = isInside(middle) ? -1 : 1;
  const height = (sample: Sample): number => side * sample.value;
  const turns = height(middle) < height(left) && height(middle) <= height(right);
  if (!turns || height(middle) > right.u - left.u) return [];
  let [low, best, high] = [left.u, middle, right.u];
  while (high - low > NARROWEST) {
    const u = best.u + GOLDEN_CUT * ((high - best.u > best.u - low ? high : low) - best.u);
    const probe = { u, value: signedDistance(u) };
    if (height(probe) < 0) return [probe];
    const better = height(probe) < height(best);
    const worse = better ? best : probe;
    if (better) best = probe;
    if (worse.u < best.u) low = worse.u;
    else high = worse.u;
  }
  return [];
}

/** The end of a segment, between a sample inside it and one outside. It is `covered` unless NaN lies just beyond. */
export function edgeBetween(
  signedDistance: SignedDistance,
  left: Sample,
  right: Sample,
): { u: number; covered: boolean } {
  // A signed distance may be exactly 0 all through the region, so 0 must not pass for a root.
  const signed = (value: number): number => (Number.isNaN(value) ? Infinity : value || -Number.MIN_VALUE);
  const f = (x: number): number => signed(signedDistance(x));
  const u = findRoot(f, left.u, signed(left.value), right.u, signed(right.value), ROOT_TOLERANCE);
  const beyond = isInside(left) ? Math.min(u + 2 * ROOT_TOLERANCE, right.u) : Math.max(u - 2 * ROOT_TOLERANCE, left.u);
  return { u, covered: !Number.isNaN(signedDistance(beyond)) };
}

/** `centre` is the u at the money. `complete` tells whether the method covered the whole line. */
export function scan(
  signedDistance: SignedDistance,
  centre: number,
): { segments: Segment<number>[]; complete: boolean } {
  const coarse = samplePoints(centre).map((u) => ({ u, value: signedDistance(u) }));
  const hidden = coarse.slice(2).flatMap((right, k) => hiddenSample(signedDistance, coarse[k], coarse[k + 1], right));
  const samples = [...coarse, ...hidden].sort((a, b) => a.u - b.u);
  const segments: Segment<number>[] = isInside(samples[0]) ? [{ from: null, to: null }] : [];
  for (let k = 1; k < samples.length; k++) {
    if (isInside(samples[k]) === isInside(samples[k - 1])) continue;
    const { u, covered } = edgeBetween(signedDistance, samples[k - 1], samples[k]);
    const edge = covered ? u : null;
    if (isInside(samples[k])) segments.push({ from: edge, to: null });
    else segments[segments.length - 1].to = edge;
  }
  return { segments, complete: coarse.every((sample) => !Number.isNaN(sample.value)) };
}
