/** Climbs the ladder of resolutions until two rungs in a row agree. */
import type { Sweep } from '../../../job/result.ts';
import type { Accuracy } from '../../../job/schema.ts';
import { slopesAgree, type Boundary } from './boundary.ts';
import { heldBoundary, load, sweep, sweepChanges } from './kernel.ts';
import { quoteAt, quoteFrom, rungAt, type Quote, type Rung } from './quote.ts';
import { LADDERS, NEGLIGIBLE, PRICE_LEVELS, TOLERANCES } from './resolution.ts';
import type { Vanilla } from './vanilla.ts';

export interface Goal {
  /** Where the value is wanted. */
  x: number;
  /** Of the value of the put struck at 1. */
  error: number;
  accuracy: Accuracy;
  /** Whether delta and gamma must settle too, and the boundary's slope in time. */
  greeks: boolean;
  boundary: boolean;
}

export interface Solved {
  quote: Quote;
  /** The boundary, then the coarser one it was checked against. Empty without early exercise. */
  boundaries: Boundary[];
  sweeps: Sweep[];
}

/** After this many rungs whose sweeps fail, a finer one will fail too. */
const MOST_FAILURES = 3;
/**
 * Rho near the boundary needs more terms than the figures that are compared. So for derivatives the climb goes on while
 * it is next to free: until a period has so many terms, or all of them together have.
 */
const CHEAP_TERMS = { each: 12, together: 24 };

function greeksAgree({ periods, expiry }: Vanilla, fine: Rung, coarse: Rung, share: number): boolean {
  if (fine.margin <= 0 && coarse.margin <= 0) return true;
  const deviation = periods[0].vol * Math.sqrt(expiry);
  const agree = (own: number, earlier: number, usual: number): boolean =>
    Math.abs(own - earlier) <= share * Math.max(Math.abs(own), NEGLIGIBLE * usual);
  return agree(fine.slope, coarse.slope, 1) && agree(fine.curvature, coarse.curvature, 1 / deviation);
}

/** The quote, if the two rungs agree on all that the goal asks for. */
function agreedQuote(vanilla: Vanilla, goal: Goal, fine: Rung, coarse: Rung): Quote | null {
  const { level, greeks, slope } = TOLERANCES[goal.accuracy];
  const { terms } = fine.boundary.resolution;
  const isCheap = terms < CHEAP_TERMS.each && terms * vanilla.periods.length < CHEAP_TERMS.together;
  if (isCheap && (goal.greeks || goal.boundary)) return null;
  if (!(Math.abs(fine.margin - coarse.margin) <= level)) return null;
  if (goal.greeks && !greeksAgree(vanilla, fine, coarse, greeks)) return null;
  if (goal.boundary && !slopesAgree(vanilla, [fine.boundary, coarse.boundary], 0, slope)) return null;
  const quote = quoteFrom(vanilla, fine, coarse, goal.x);
  return quote.error <= goal.error ? quote : null;
}

/** Null if no two rungs agree. */
export function solve(vanilla: Vanilla, goal: Goal): Solved | null {
  const sweeps: Sweep[] = [];
  if (!vanilla.exercisable) return { quote: quoteAt(vanilla, [], goal.x), boundaries: [], sweeps };
  load(vanilla);
  const ladder = (goal.greeks || goal.boundary ? LADDERS : PRICE_LEVELS)[goal.accuracy];
  let coarse: Rung | undefined;
  for (let refinement = 0, failures = 0; refinement < ladder.length && failures < MOST_FAILURES; refinement++) {
    const resolution = ladder[refinement];
    const settled = sweep(vanilla, resolution);
    if (goal.boundary) for (const change of sweepChanges(vanilla)) sweeps.push({ refinement, change });
    if (!settled) {
      failures++;
      load(vanilla, coarse?.boundary);
      continue;
    }
    const fine = rungAt(vanilla, heldBoundary(vanilla, resolution), goal.x);
    const quote = coarse && agreedQuote(vanilla, goal, fine, coarse);
    if (coarse && quote) return { quote, boundaries: [fine.boundary, coarse.boundary], sweeps };
    coarse = fine;
  }
  return null;
}
