/** The cubature across the lines, chosen by the number of axes and by how the crossing varies over them. */
import { quasiRandom, sparseGrid, tensorProduct, withFirstAxis, type Cubature } from '../../../math/cubature.ts';
import { gaussHermite, normalTrapezoid, type Rule } from '../../../math/gauss.ts';
import { Random } from '../../../math/random.ts';
import type { Factors } from '../diffusion.ts';

/** How finely to integrate across the lines. */
export interface Fineness {
  /** Gauss–Hermite nodes on an axis where the mix hardly moves. */
  nodes: number;
  /** Decimal digits to which a steep front is resolved. */
  digits: number;
  /** Rounded down, after adding the spread of the mix. */
  sparseLevel: number;
  /** With none, the lines keep to the middle of every axis but a steep front's. */
  quasiRandomPoints: number;
  /** Whether a short step, over which the crossing hardly varies, takes fewer lines than these ask for. */
  thrifty: boolean;
}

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
const MOST_SPARSE_AXES = 5;
/** A gentler front needs no axis of its own. */
const NOTABLE_STEEPNESS = 0.3;
/**
 * A front is flat if the square of its variation is below this multiple of the root of the error allowed. It then takes
 * this share of the nodes, one level less, or half the points but not fewer than these.
 */
const FLAT_FRONT = 0.5;
const FLAT_SHARE = 0.8;
const LEAST_THRIFTY_POINTS = 16;
const MOST_HERMITE_NODES = 64;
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
export function crossingTolerance({ digits }: Fineness): number {
  return 10 ** (0.25 - digits / 2);
}

/** Whether the cubature for these factors is quasi-random. */
export function scrambles({ loadings }: Factors): boolean {
  return loadings.length - 1 > MOST_SPARSE_AXES;
}

/**
 * The cheaper of two rules that integrate Φ(steepness · z) to the digits asked for: so many Gauss–Hermite nodes or, if
 * negative, so many equal steps each side of the middle.
 */
function frontSize(steepness: number, leastNodes: number, digits: number): number {
  const decay = digits * Math.LN10;
  const hermiteNodes = Math.max(leastNodes, Math.ceil(decay / Math.log(1 + 2 / steepness ** 2)));
  const steps = Math.max((decay / Math.PI) * Math.sqrt(1 + steepness ** 2), leastNodes);
  return hermiteNodes <= Math.min(MOST_HERMITE_NODES, 2 * steps) ? hermiteNodes : -Math.ceil(steps);
}

function frontRule(size: number, digits: number): Rule {
  const reach = Math.sqrt(2 * digits * Math.LN10);
  return size > 0 ? gaussHermite(size) : normalTrapezoid(reach / -size, reach * (1 - 1e-9));
}

/** `stream` seeds the scrambling. */
export function cubatureAcross(axes: number, front: Front, fineness: Fineness, stream: readonly number[]): Cubature {
  const { steepness, bend, spread } = front;
  const { digits, quasiRandomPoints } = fineness;
  const isFlat = fineness.thrifty && steepness ** 2 + bend ** 2 + (spread / 2) ** 2 < FLAT_FRONT * 10 ** (-digits / 2);
  const isSteep = steepness > NOTABLE_STEEPNESS;
  if (axes > MOST_SPARSE_AXES && quasiRandomPoints === 0) {
    const size = isSteep ? frontSize(steepness, 1, digits) : 1;
    const middle = { dimension: axes - 1, points: new Float64Array(axes - 1), weights: Float64Array.of(1) };
    return once(`middle ${axes} ${size} ${digits}`, () => withFirstAxis(frontRule(size, digits), middle));
  }
  if (axes > MOST_SPARSE_AXES) {
    const least = Math.min(LEAST_THRIFTY_POINTS, quasiRandomPoints);
    const count =
      steepness > 1 ? 4 * quasiRandomPoints : isFlat ? Math.max(quasiRandomPoints / 2, least) : quasiRandomPoints;
    return once(`random ${axes} ${count} ${stream.join()}`, () => quasiRandom(axes, count, new Random(...stream)));
  }
  const nodes = Math.min(Math.round(fineness.nodes * (isFlat ? FLAT_SHARE : 1 + spread)), MOST_HERMITE_NODES);
  const first = frontSize(Math.sqrt(steepness ** 2 + bend ** 2), nodes, digits);
  if (axes <= MOST_TENSOR_AXES) {
    const second = axes === 2 ? frontSize(bend, nodes, digits) : 0;
    const negligibleDigits = digits + 2 + Math.ceil(4 * Math.min(spread, WIDEST_SPREAD)) / 2;
    // Asked for too often to be named by a text. Each of these is whole, and less than 1024 in size.
    const key = [first, second, 2 * digits, 2 * negligibleDigits].reduce((sum, part) => 2048 * sum + part, axes);
    return once(key, () => {
      const rules = [first, second].slice(0, axes).map((size) => frontRule(size, digits));
      return tensorProduct(rules, 10 ** -negligibleDigits);
    });
  }
  const level = Math.floor(fineness.sparseLevel + (isFlat && fineness.sparseLevel >= 2 ? -1 : Math.min(spread, 1)));
  if (!isSteep) return once(`sparse ${axes} ${level}`, () => sparseGrid(axes, level));
  return once(`steep ${axes} ${level} ${first} ${digits}`, () =>
    withFirstAxis(frontRule(first, digits), sparseGrid(axes - 1, level)),
  );
}
