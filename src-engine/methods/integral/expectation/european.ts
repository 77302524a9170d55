/**
 * The European part of today's price. It is most of the price, needs no boundary and costs one expectation, so it is
 * refined on its own, further than the premium is.
 */
import { estimateOf } from '../../../simulation/statistics.ts';
import { priceTolerance, type SolverContext } from '../problem/context.ts';
import { EUROPEAN_ORDERS } from '../problem/resolution.ts';
import { directionsFrom } from '../quadrature/cache.ts';
import { lineCountAcross, scrambles } from '../quadrature/cubature.ts';
import { ROUNDING, SCHEMES, type QuadratureOrder } from '../schemes.ts';
import { originToday, Representation } from './representation.ts';

export interface European {
  value: number;
  error: number;
  /** The cubature that gave the value, and the number of its scramblings that were averaged. */
  order: QuadratureOrder;
  scramblings: number;
}

/** The error aimed at, as a fraction of the price's tolerance: while a level costs next to nothing, and after that. */
const GOALS = { cheap: 0.1, dear: 0.4 };
const MOST_CHEAP_LINES = 1e4;
/** In a rule's full tensor product; its farthest points are then left out. */
const MOST_LINES = 3e5;
/**
 * A Gauss–Hermite error swings slowly as the nodes grow, and two levels agree on either side of a crest. So the difference
 * before theirs counts too, by the fraction that one level leaves of it at the slowest.
 */
const SLOW_CONVERGENCE = 0.5;

const SCRAMBLINGS = 16;
const STANDARD_ERRORS = 2;
/** The points in each scrambling are quadrupled until the goal is met, or points times legs reach this. */
const MOST_SCRAMBLED_WORK = 2e5;

/** The scramblings of a `European` are this one's variants, from 0. */
export function europeanRepresentation(context: SolverContext, order: QuadratureOrder): Representation {
  return new Representation(context, null, order, order.quasiRandomPoints);
}

function valuesBy(context: SolverContext, order: QuadratureOrder, scramblings: number): number[] {
  const representation = europeanRepresentation(context, order);
  const origin = originToday(context);
  return Array.from({ length: scramblings }, (_, variant) => representation.atExpiry(origin, 'value', variant).value);
}

function byScrambling(context: SolverContext): European {
  for (let points = SCHEMES[context.problem.accuracy].europeanPoints; ; points *= 4) {
    const order = { ...EUROPEAN_ORDERS[2], quasiRandomPoints: points, coarser: undefined };
    const { mean, error: standardError } = estimateOf(valuesBy(context, order, SCRAMBLINGS));
    const error = STANDARD_ERRORS * standardError;
    if (error <= GOALS.dear * priceTolerance(context) || 4 * points * context.legs.count > MOST_SCRAMBLED_WORK)
      return { value: mean, error, order, scramblings: SCRAMBLINGS };
  }
}

function byRefining(context: SolverContext): European {
  const factors = context.diffusion.between(0, context.expiry);
  const front = directionsFrom(context, context.today).frame(factors, 'expiry').frontAt(context.expiry);
  const linesOf = (order: QuadratureOrder): number => lineCountAcross(factors.loadings.length - 1, front, order);
  const values: number[] = [];
  for (let level = 0; ; level++) {
    const order = EUROPEAN_ORDERS[level];
    values.unshift(valuesBy(context, order, 1)[0]);
    if (values.length < 3) continue;
    const [value, coarse, coarsest] = values;
    const error = Math.abs(value - coarse) + SLOW_CONVERGENCE * Math.abs(coarse - coarsest);
    const lines = level + 1 < EUROPEAN_ORDERS.length ? linesOf(EUROPEAN_ORDERS[level + 1]) : Infinity;
    const goal = GOALS[lines <= MOST_CHEAP_LINES ? 'cheap' : 'dear'] * priceTolerance(context);
    if (error <= goal || lines > MOST_LINES) return { value, error, order, scramblings: 1 };
  }
}

export function europeanPart(context: SolverContext): European {
  const part = scrambles(context.diffusion.between(0, context.expiry), EUROPEAN_ORDERS[0])
    ? byScrambling(context)
    : byRefining(context);
  return { ...part, value: Math.max(part.value, 0), error: part.error + ROUNDING * context.problem.notional };
}
