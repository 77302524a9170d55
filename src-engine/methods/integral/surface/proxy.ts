/** The one-asset proxy: the boundary of a put with one mix's variance and yields in each period of the curves. */
import type { SolverContext } from '../problem/context.ts';
import { varianceOf } from '../problem/diffusion.ts';
import { PAID, RECEIVED, sideAverage } from '../problem/legs.ts';
import { VANILLA_SCHEMES } from '../schemes.ts';
import type { Boundary } from '../single/boundary.ts';
import { iterate, load, loadedBoundary } from '../single/kernel.ts';
import { periodOf, vanillaOver, type Vanilla, type VanillaPeriod } from '../single/vanilla.ts';

export interface Proxy {
  vanilla: Vanilla;
  boundary: Boundary;
}

/** Eight terms a period: with fewer, the series' own ripple shows in the basket's slope in time. */
const LEVEL = 2;

function solveProxy(periods: VanillaPeriod[], expiry: number): Proxy | null {
  const vanilla = vanillaOver(periods, expiry, true);
  if (!vanilla?.exercisable) return null;
  const levels = VANILLA_SCHEMES.standard.levels.slice(0, LEVEL + 1);
  // Newton's method seldom needs the coarser levels for a start.
  const converges = (first: number): boolean => {
    load(vanilla);
    return levels.slice(first).every((level) => iterate(vanilla, level));
  };
  return converges(LEVEL) || converges(1) || converges(0)
    ? { vanilla, boundary: loadedBoundary(vanilla, levels[LEVEL]) }
    : null;
}

/** At today's mix. Null if the one-asset solver cannot take it. */
export function todaysProxy({ periods, diffusion, expiry, today: { mix } }: SolverContext): Proxy | null {
  const own = periods.map(({ start, end }) => {
    const [received, paid] = [RECEIVED, PAID].map((side) => sideAverage(mix, diffusion.yieldsAt(start), side));
    return periodOf(start, end, received, paid, Math.sqrt(varianceOf(diffusion.at(start), mix)));
  });
  return solveProxy(own, expiry);
}

/** The proxy without the knots up to `knot`: the period that starts there reaches back to today. */
export function flattenedUpTo({ vanilla: { periods, expiry } }: Proxy, knot: number): Proxy | null {
  const [first, ...later] = periods.filter(({ start }) => start >= knot);
  return solveProxy([{ ...first, start: 0 }, ...later], expiry);
}
