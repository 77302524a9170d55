/** Makes the directions, frames and nodes from a point, and keeps them for the steps that can share them. */
import type { Cubature } from '../../../math/cubature.ts';
import type { SolverContext } from '../problem/context.ts';
import type { Factors, Step } from '../problem/diffusion.ts';
import type { LegPoint } from '../problem/legs.ts';
import type { QuadratureOrder } from '../schemes.ts';
import { guessNormal } from '../surface/first-guess.ts';
import { cubatureAcross, scrambles } from './cubature.ts';
import { chooseDirection, Frame, type Direction } from './direction.ts';
import { LineNodes, reweigh } from './nodes.ts';

/** What the lines will cross: the exercise boundary, or P = R at expiry. */
type Target = 'boundary' | 'expiry';

type ByTarget<Kept> = Map<Factors, Partial<Record<Target, Kept>>>;

function entryFor<Kept>(map: ByTarget<Kept>, factors: Factors): Partial<Record<Target, Kept>> {
  let entry = map.get(factors);
  if (!entry) map.set(factors, (entry = { boundary: undefined, expiry: undefined }));
  return entry;
}

/** The directions and frames from one point. Every quadrature order can share them. */
export class PreintegrationDirections {
  private readonly context: SolverContext;
  private readonly mix: Float64Array;
  private boundaryNormal: Float64Array | undefined;
  private readonly directions: ByTarget<Direction> = new Map();
  private readonly frames = new Map<Direction, ByTarget<Frame>>();

  constructor(context: SolverContext, { mix }: LegPoint) {
    this.context = context;
    this.mix = mix;
  }

  /** The direction in which to cross `target`; one for the boundary serves at expiry too. */
  direction(factors: Factors, target: Target): Direction {
    const { diffusion, expiry } = this.context;
    const known = entryFor(this.directions, factors);
    if (known[target]) return known[target];
    const normals = target === 'boundary' ? [this.normal(target), this.mix] : [this.mix];
    return (known[target] = chooseDirection(factors, diffusion.ray, normals, expiry));
  }

  frame(factors: Factors, target: Target, direction = this.direction(factors, target)): Frame {
    let frames = this.frames.get(direction);
    if (!frames) this.frames.set(direction, (frames = new Map() as ByTarget<Frame>));
    return (entryFor(frames, factors)[target] ??= new Frame(factors, this.normal(target), direction));
  }

  private normal(target: Target): Float64Array {
    const live = this.context.periods.find(({ exercise }) => exercise === 'graph');
    if (target === 'expiry' || !live) return this.mix;
    return (this.boundaryNormal ??= guessNormal(this.context, (live.start + live.end) / 2, this.mix));
  }
}

function unreflectedMoves({ covariance, loadings }: Factors, { dimension, points, weights }: Cubature): Float64Array {
  const count = covariance.length;
  const moves = new Float64Array(weights.length * count);
  for (let k = 0; k < dimension; k++) {
    const loading = loadings[k + 1];
    for (let line = 0, at = 0; line < weights.length; line++) {
      const amount = points[line * dimension + k];
      for (let j = 0; j < count; j++) moves[at++] += amount * loading[j];
    }
  }
  return moves;
}

/** Makes the nodes of one quadrature order. */
export class NodeFactory {
  readonly order: QuadratureOrder;
  private readonly stream: readonly number[];
  private readonly moves = new WeakMap<Factors, Map<Cubature, Float64Array>>();

  /** `stream` seeds the scrambling. */
  constructor(order: QuadratureOrder, stream: readonly number[]) {
    this.order = order;
    this.stream = stream;
  }

  /** For steps of up to `horizon` years. Each `variant` has its own scrambling. One of `known` serves if it can. */
  make(
    frame: Frame,
    target: Target,
    horizon: number,
    variant: number,
    known: readonly (LineNodes | undefined)[],
  ): LineNodes {
    const { factors } = frame;
    const axes = factors.loadings.length - 1;
    const stream = [...this.stream, variant];
    const cubature = cubatureAcross(axes, frame.frontAt(horizon), this.order, stream, target === 'expiry');
    const same = known.find((nodes) => nodes?.cubature === cubature);
    if (same) return same;
    const nodes = new LineNodes(frame, cubature, this.movesFor(factors, cubature));
    if (scrambles(factors, this.order) && this.order.quasiRandomPoints > 0) reweigh(nodes);
    return nodes;
  }

  private movesFor(factors: Factors, cubature: Cubature): Float64Array {
    let known = this.moves.get(factors);
    if (!known) this.moves.set(factors, (known = new Map<Cubature, Float64Array>()));
    let moves = known.get(cubature);
    if (!moves) known.set(cubature, (moves = unreflectedMoves(factors, cubature)));
    return moves;
  }
}

/** Steps shorter than the option's life by each further factor of this get fewer nodes, of their own. */
const HORIZON_RATIO = 4;
const HORIZONS = 3;

/** A frame, what it was asked for with, and the nodes made on it. */
interface FrameNodes {
  frame: Frame;
  target: Target;
  along: Direction | undefined;
  known: (LineNodes | undefined)[];
}

const directionsToday = new WeakMap<SolverContext, PreintegrationDirections>();

/** Those from today's point are shared by every quadrature order. */
export function directionsFrom(context: SolverContext, point: LegPoint): PreintegrationDirections {
  if (point !== context.today) return new PreintegrationDirections(context, point);
  let directions = directionsToday.get(context);
  if (!directions) directionsToday.set(context, (directions = new PreintegrationDirections(context, point)));
  return directions;
}

/** The nodes of one quadrature order from one point. */
export class CubatureCache {
  readonly point: LegPoint;
  readonly directions: PreintegrationDirections;
  private readonly expiry: number;
  private readonly factory: NodeFactory;
  private readonly lineNodes = new Map<Frame, (LineNodes | undefined)[]>();
  /** One step after another asks for the same. */
  private last: FrameNodes | null = null;

  constructor(
    context: SolverContext,
    factory: NodeFactory,
    point: LegPoint,
    directions = directionsFrom(context, point),
  ) {
    this.point = point;
    this.directions = directions;
    this.expiry = context.expiry;
    this.factory = factory;
  }

  nodes({ factors, elapsed }: Step, target: Target, scrambling: number, along?: Direction): LineNodes {
    const { frame, known } = this.nodesOnFrame(factors, target, along);
    let horizon = this.expiry;
    let shortness = 0;
    for (; shortness < HORIZONS - 1 && elapsed * HORIZON_RATIO <= horizon; shortness++) horizon /= HORIZON_RATIO;
    const variant = scrambles(factors, this.factory.order) ? scrambling : 0;
    return (known[variant * HORIZONS + shortness] ??= this.factory.make(frame, target, horizon, variant, known));
  }

  private nodesOnFrame(factors: Factors, target: Target, along: Direction | undefined): FrameNodes {
    const last = this.last;
    if (last?.frame.factors === factors && last.target === target && last.along === along) return last;
    const frame = this.directions.frame(factors, target, along);
    let known = this.lineNodes.get(frame);
    if (!known) this.lineNodes.set(frame, (known = []));
    return (this.last = { frame, target, along, known });
  }
}
