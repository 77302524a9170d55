/** The cubature across the lines, chosen by the number of axes and by how the crossing varies over them. */
import {
  quasiRandom,
  sparseGrid,
  tensorProduct,
  widened,
  withFirstAxis,
  type Cubature,
} from '../../../math/cubature.ts';
import { gaussHermite, normalTrapezoid, type Rule } from '../../../math/gauss.ts';
import { Random } from '../../../math/random.ts';
import type { Factors } from '../problem/diffusion.ts';
import type { QuadratureOrder } from '../schemes.ts';

/** How the crossing ξ* varies across the lines. */
export interface Front {
  /** Its slope in the middle, and the slope that its curvature adds further out. */
  steepness: number;
  bend: number;
  /** The largest standard deviation of a leg's log across the lines. */
  spread: number;
}

/** Scramblings used in turn along a time integral. */
export const VARIANTS = 16;

const MOST_TENSOR_AXES = 2;
/** A gentler front needs no axis of its own. */
const NOTABLE_STEEPNESS = 0.3;
/**
 * A front is flat if the square of its variation is below this multiple of the root of the error allowed. It then takes
 * this fraction of the nodes, or one level less.
 */
const FLAT_FRONT = 0.5;
const FLAT_FRACTION = 0.8;
/** A front takes no more Gauss–Hermite nodes than these, and the spread of the mix adds no more than these. */
const MOST_FRONT_NODES = 64;
const MOST_ADDED_NODES = 40;
/**
 * A sparse grid leaves out the mixed terms of high degree. Past this bend or this level they are most of the error, and
 * it converges slowly and erratically. The tensor product of the same degree has them all, and no negative weight.
 */
const MOST_SPARSE = { bend: 1, level: 5 };
/**
 * The legs grow exponentially across the lines, so a few far points make most of the noise. Quasi-random points are drawn
 * wider by this fraction, over the root of the number of axes: that leaves their weights equally uneven in any number.
 */
const WIDENING = 0.35;
/** Far points matter more the more the legs spread, and beyond this spread none is left out. */
const WIDEST_SPREAD = 100;
/** A cubature depends on no job's figures, so each thread keeps those it has built, up to this many numbers. */
const MOST_NUMBERS_KEPT = 2e6;

const built = new Map<string | number, Cubature>();
let numbersKept = 0;

function once(key: string | number, build: () => Cubature): Cubature {
  let cubature = built.get(key);
  if (cubature) return cubature;
  cubature = build();
  numbersKept += cubature.points.length;
  if (numbersKept > MOST_NUMBERS_KEPT) {
    built.clear();
    numbersKept = cubature.points.length;
  }
  built.set(key, cubature);
  return cubature;
}

/** Newton's method along a line stops after a step this short: its error is about a twentieth of the step squared. */
export function crossingTolerance({ digits }: QuadratureOrder): number {
  return 10 ** (0.25 - digits / 2);
}

/** Whether the cubature for these factors is quasi-random. */
export function scrambles({ loadings }: Factors, { mostGridAxes }: QuadratureOrder): boolean {
  return loadings.length - 1 > mostGridAxes;
}

/**
 * The cheaper of two rules that integrate Φ(steepness · z) to the digits asked for: so many Gauss–Hermite nodes or, if
 * negative, so many equal steps each side of the middle.
 */
function frontSize(steepness: number, leastNodes: number, digits: number, mustStep = false): number {
  const decay = digits * Math.LN10;
  const hermiteNodes = Math.max(leastNodes, Math.ceil(decay / Math.log(1 + 2 / steepness ** 2)));
  const steps = Math.max((decay / Math.PI) * Math.sqrt(1 + steepness ** 2), leastNodes);
  const mostNodes = mustStep ? 0 : Math.min(Math.max(MOST_FRONT_NODES, leastNodes), 2 * steps);
  return hermiteNodes <= mostNodes ? hermiteNodes : -Math.ceil(steps);
}

const nodeCount = (size: number): number => (size < 0 ? 1 - 2 * size : size);

function frontRule(size: number, digits: number): Rule {
  const reach = Math.sqrt(2 * digits * Math.LN10);
  return size > 0 ? gaussHermite(size) : normalTrapezoid(reach / -size, reach * (1 - 1e-9));
}

function isFlat({ steepness, bend, spread }: Front, { coarsensWhenFlat, digits }: QuadratureOrder): boolean {
  return coarsensWhenFlat && steepness ** 2 + bend ** 2 + (spread / 2) ** 2 < FLAT_FRONT * 10 ** (-digits / 2);
}

/** The `frontSize` of an axis along which the crossing has this slope. After equal steps come more equal steps. */
function axisSize(slope: number, front: Front, order: QuadratureOrder): number {
  const { nodes, digits, coarser } = order;
  const least = isFlat(front, order) ? FLAT_FRACTION * nodes : nodes + Math.min(nodes * front.spread, MOST_ADDED_NODES);
  const before = coarser ? axisSize(slope, front, coarser) : 0;
  let size = frontSize(slope, Math.round(least), digits, before < 0);
  while (nodeCount(size) <= nodeCount(before)) size += size < 0 ? -1 : 1;
  return size;
}

function firstAxisSize(front: Front, order: QuadratureOrder): number {
  return axisSize(Math.sqrt(front.steepness ** 2 + front.bend ** 2), front, order);
}

function levelOf(front: Front, order: QuadratureOrder): number {
  const { sparseLevel, coarser } = order;
  const own = Math.floor(sparseLevel + (isFlat(front, order) && sparseLevel >= 2 ? -1 : Math.min(front.spread, 1)));
  return coarser ? Math.max(own, levelOf(front, coarser) + 1) : own;
}

/** The most lines that a rule which is not quasi-random can have. */
export function lineCountAcross(axes: number, front: Front, order: QuadratureOrder): number {
  if (axes === 0) return 1;
  const isTensor = axes <= MOST_TENSOR_AXES;
  const other = isTensor ? nodeCount(axisSize(front.bend, front, order)) : levelOf(front, order) + 1;
  const first = isTensor || front.steepness > NOTABLE_STEEPNESS ? nodeCount(firstAxisSize(front, order)) : other;
  return first * other ** (axes - 1);
}

/** `stream` seeds the scrambling. */
export function cubatureAcross(
  axes: number,
  front: Front,
  order: QuadratureOrder,
  stream: readonly number[],
  isAtExpiry = false,
): Cubature {
  const { steepness, bend, spread } = front;
  const { digits, mostGridAxes, quasiRandomPoints } = order;
  const isSteep = steepness > NOTABLE_STEEPNESS;
  if (axes > mostGridAxes && quasiRandomPoints === 0) {
    const size = isSteep ? frontSize(steepness, 1, digits) : 1;
    const middle = { dimension: axes - 1, points: new Float64Array(axes - 1), weights: Float64Array.of(1) };
    return once(`middle ${axes} ${size} ${digits}`, () => withFirstAxis(frontRule(size, digits), middle));
  }
  if (axes > mostGridAxes) {
    const count = quasiRandomPoints * (steepness > 1 ? 4 : 1) * (isAtExpiry ? (order.expiryMultiple ?? 1) : 1);
    return once(`random ${axes} ${count} ${stream.join()}`, () =>
      widened(quasiRandom(axes, count, new Random(...stream)), 1 + WIDENING / Math.sqrt(axes)),
    );
  }
  const negligibleDigits = digits + 2 + Math.ceil(4 * Math.min(spread, WIDEST_SPREAD)) / 2;
  if (axes <= MOST_TENSOR_AXES) {
    const first = axes > 0 ? firstAxisSize(front, order) : 0;
    const second = axes === 2 ? axisSize(bend, front, order) : 0;
    // Asked for too often to be named by a text. Each of these is whole, and less than 1024 in size.
    const key = 2048 * (2048 * (2048 * (2048 * axes + first) + second) + 2 * digits) + 2 * negligibleDigits;
    return once(key, () => {
      const rules = [first, second].slice(0, axes).map((size) => frontRule(size, digits));
      return tensorProduct(rules, 10 ** -negligibleDigits);
    });
  }
  const level = levelOf(front, order);
  const first = isSteep ? firstAxisSize(front, order) : 0;
  const others = isSteep ? axes - 1 : axes;
  const isSparse = level < 2 || (bend <= MOST_SPARSE.bend && level <= MOST_SPARSE.level);
  const negligible = isSparse ? 0 : 10 ** -negligibleDigits;
  return once(`grid ${axes} ${level} ${first} ${digits} ${negligible}`, () => {
    const rest = isSparse
      ? sparseGrid(others, level)
      : tensorProduct(new Array<Rule>(others).fill(gaussHermite(level + 1)), negligible);
    return isSteep ? withFirstAxis(frontRule(first, digits), rest, negligible) : rest;
  });
}
