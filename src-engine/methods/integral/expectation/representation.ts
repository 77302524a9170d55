/**
 * The early-exercise representation of the value at any point, given the boundary:
 *
 *     V = E[discounted payoff at expiry] + ∫ E[discounted carry at s; in the exercise region] ds.
 */
import { largestMagnitude } from '../../../math/matrix.ts';
import { priceTolerance, ratioVariance, type SolverContext } from '../problem/context.ts';
import type { Step } from '../problem/diffusion.ts';
import type { LegPoint } from '../problem/legs.ts';
import { PILOT_ORDER, type Resolution } from '../problem/resolution.ts';
import { CubatureCache, NodeFactory } from '../quadrature/cache.ts';
import { crossingTolerance, VARIANTS } from '../quadrature/cubature.ts';
import {
  geometricCuts,
  piecePoints,
  piecesOf,
  spanNodes,
  spansFrom,
  type Span,
  type TimeNode,
} from '../quadrature/time-rule.ts';
import type { QuadratureOrder } from '../schemes.ts';
import { blendAt, spreadOver, type BoundarySlice, type Surface } from '../surface/surface.ts';
import { LognormalExpectation, type Depth, type Expectation } from './expectation.ts';
import { LocalExpectation } from './local-expectation.ts';

/** A time and the legs' values then. */
export interface Origin {
  time: number;
  point: LegPoint;
}

export const originToday = ({ today }: SolverContext): Origin => ({ time: 0, point: today });

/** What the integrand needs at one time after an origin. */
interface StepAhead {
  step: Step;
  slice: BoundarySlice | null;
  yields: Float64Array;
}

const SPAN_POINTS = 6;
/** A piece of a span between minor knots starts with as few as these, and gains as many at a time before it is bisected. */
const LEAST_PIECE_POINTS = 2;
/** A piece that paths hardly reach, and that adds less than this fraction of the tolerance, leaves no nodes. */
const IDLE_FRACTION = 1e-2;
const MOST_BISECTIONS = 32;
/** Near the boundary, gamma's integrand peaks at the time (distance/volatility)²; cuts start at this fraction of it. */
const FIRST_CUT = 0.25;
const CUT_RATIO = 25;
/** Closer to the boundary than this many deviations at expiry, an origin counts as being that close. */
const NEAREST = 1e-7;
/** Gamma is held to this many times the price's relative tolerance. */
const GAMMA_TOLERANCE_FACTOR = 30;
/** From any one time. Each new spot has time nodes of its own. */
const MOST_STEPS_KEPT = 512;

export class Representation {
  private readonly context: SolverContext;
  private readonly surface: Surface | null;
  private readonly order: QuadratureOrder;
  private readonly factory: NodeFactory;
  /** From the point last asked about. */
  private cache: CubatureCache | undefined;
  private readonly expectation: Expectation;
  /** By time, then time elapsed. Simulated paths and collocation points meet the same few again and again. */
  private readonly steps = new Map<number, Map<number, StepAhead>>();

  /** Without a surface there is no early exercise. `stream` picks the scrambling. */
  constructor(context: SolverContext, surface: Surface | null, order: QuadratureOrder, ...stream: number[]) {
    this.context = context;
    this.surface = surface;
    this.order = order;
    this.factory = new NodeFactory(order, [context.problem.seed, ...stream]);
    this.expectation = context.transports
      ? new LocalExpectation(context, context.transports, order.digits)
      : new LognormalExpectation(context, crossingTolerance(order));
  }

  /** The same with fewer lines. */
  coarsened(by: Partial<QuadratureOrder>): Representation {
    return new Representation(this.context, this.surface, { ...this.order, ...by, coarser: undefined });
  }

  /** The result is overwritten by the next call. */
  atExpiry({ time, point }: Origin, depth: Depth, variant = 0, logs = point.logs): Expectation {
    const { step } = this.stepAhead(time, this.context.expiry - time);
    return this.expectation.take(logs, step, this.cacheFrom(point).nodes(step, 'expiry', variant), null, null, depth);
  }

  /** The premium's integrand; null at a time without an exercise region. `logs` may differ a little from the point's. */
  after({ time, point }: Origin, elapsed: number, depth: Depth, variant = 0, logs = point.logs): Expectation | null {
    const { step, slice, yields } = this.stepAhead(time, elapsed);
    if (!slice) return null;
    const nodes = this.cacheFrom(point).nodes(step, 'boundary', variant % VARIANTS);
    return this.expectation.take(logs, step, nodes, slice, yields, depth);
  }

  /** The premium, with time nodes that integrate it and its gamma to within `tolerance` of money; found by bisection. */
  timeRule(origin: Origin, tolerance: number): { nodes: TimeNode[]; value: number; error: number } {
    const { context, surface } = this;
    if (!surface) return { nodes: [], value: 0, error: 0 };
    const life = context.expiry - origin.time;
    const integrate = (span: Span, count: number): [value: number, bend: number] => {
      let [value, bend] = [0, 0];
      for (const { elapsed, weight } of spanNodes(span, count)) {
        const part = this.after(origin, elapsed, 'value');
        value += weight * (part?.value ?? 0);
        bend += (weight * (part?.bend ?? 0) * life) / elapsed;
      }
      return [value, bend / GAMMA_TOLERANCE_FACTOR];
    };
    const distance = origin.point.logRatio - surface.logBoundary(origin.time, origin.point);
    const arrival = Math.max(
      distance ** 2 / ratioVariance(context, origin.point.mix, origin.time, origin.time),
      NEAREST ** 2 * life,
    );
    const knots = context.periods.map(({ end }) => end);
    const cuts = geometricCuts(FIRST_CUT * arrival, CUT_RATIO, life);
    // The yields jump at minor knots, so each span is taken in the pieces between them.
    const pending = spansFrom(surface.data.panels, origin.time, cuts).flatMap((whole) =>
      piecesOf(whole, origin.time, knots).map((span) => {
        const count = Math.max(piecePoints({ span: whole, count: SPAN_POINTS }, span), LEAST_PIECE_POINTS);
        return { span, count, sums: integrate(span, count) };
      }),
    );
    const nodes: TimeNode[] = [];
    let [value, error] = [0, 0];
    for (let bisections = 0, next = pending.pop(); next; next = pending.pop()) {
      const { span, count, sums } = next;
      const middle = (span.low + span.high) / 2;
      const halves = [
        { ...span, high: middle },
        { ...span, low: middle },
      ].map((half) => ({ span: half, count, sums: integrate(half, count) }));
      const [valueGap, bendGap] = sums.map((sum, k) => Math.abs(halves[0].sums[k] + halves[1].sums[k] - sum));
      const isRough = Math.max(valueGap, bendGap) > tolerance;
      const more = Math.min(count + LEAST_PIECE_POINTS, SPAN_POINTS);
      if (isRough && count < SPAN_POINTS) pending.push({ span, count: more, sums: integrate(span, more) });
      else if (isRough && bisections++ < MOST_BISECTIONS) pending.push(...halves);
      else {
        const isIdle = count < SPAN_POINTS && largestMagnitude(sums) + valueGap + bendGap < IDLE_FRACTION * tolerance;
        if (!isIdle) nodes.push(...spanNodes(span, count));
        value += sums[0];
        error += valueGap;
      }
    }
    return { nodes, value, error };
  }

  premium(origin: Origin, nodes: readonly TimeNode[]): number {
    return nodes.reduce(
      (sum, { elapsed, weight }, k) => sum + weight * (this.after(origin, elapsed, 'value', k)?.value ?? 0),
      0,
    );
  }

  /** The same, and adds a multiple of its derivatives by the surface's coefficients to `byCoefficients`. */
  premiumWithResponse(
    origin: Origin,
    nodes: readonly TimeNode[],
    byCoefficients: Float64Array,
    multiple = 1,
    logs?: Float64Array,
  ): number {
    const panels = this.surface?.data.panels ?? [];
    return nodes.reduce((sum, { elapsed, weight }, k) => {
      const part = this.after(origin, elapsed, 'boundary', k, logs);
      if (!part) return sum;
      const own = part.byCoefficients;
      spreadOver(byCoefficients, blendAt(panels, origin.time + elapsed), own, 0, own.length, weight * multiple);
      return sum + weight * part.value;
    }, 0);
  }

  private cacheFrom(point: LegPoint): CubatureCache {
    if (this.cache?.point !== point) this.cache = new CubatureCache(this.context, this.factory, point);
    return this.cache;
  }

  private stepAhead(time: number, elapsed: number): StepAhead {
    const known = this.steps.get(time) ?? new Map<number, StepAhead>();
    let ahead = known.get(elapsed);
    if (ahead) return ahead;
    const { diffusion } = this.context;
    const slice = this.surface?.sliceAt(time + elapsed) ?? null;
    ahead = { step: diffusion.step(time, elapsed), slice, yields: diffusion.yieldsAt(time + elapsed) };
    if (known.size >= MOST_STEPS_KEPT) known.clear();
    this.steps.set(time, known.set(elapsed, ahead));
    return ahead;
  }
}

/** With the lines that a level takes for the price. */
export function pricingRepresentation(
  context: SolverContext,
  surface: Surface | null,
  resolution: Resolution,
): Representation {
  return new Representation(context, surface, resolution.pricing, resolution.index);
}

export interface Premium {
  /** Below zero if the boundary is wrong enough. */
  premium: number;
  timeError: number;
  timeNodes: TimeNode[];
}

/** Each span of the time integral is held to this fraction of the price's tolerance. */
const SPAN_FRACTION = 0.02;

/** In many legs the time nodes come from a pass with few lines. Its integrand is no smoother than the true one. */
export function premiumAt(context: SolverContext, representation: Representation, origin: Origin): Premium {
  const pilot = context.legs.assetCount > 3 ? representation.coarsened(PILOT_ORDER) : representation;
  const { nodes, value, error } = pilot.timeRule(origin, SPAN_FRACTION * priceTolerance(context));
  const premium = pilot === representation ? value : representation.premium(origin, nodes);
  return { premium, timeError: error, timeNodes: nodes };
}
