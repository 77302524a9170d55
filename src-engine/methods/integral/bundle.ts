/** A bundle of parallel lines that stands for the transition density: exact along each line, a cubature across them. */
import { quasiRandom, sparseGrid, tensorProduct, withFirstAxis, type Cubature } from '../../math/cubature.ts';
import { gaussHermite, normalTrapezoid, type Rule } from '../../math/gauss.ts';
import { addScaled, dot } from '../../math/matrix.ts';
import { Random } from '../../math/random.ts';
import type { Factors } from './diffusion.ts';
import { exposures, inFactorSpace, inLegSpace, type Direction } from './direction.ts';
import { lineWeights } from './line-weights.ts';

/** Moves of the legs' logs, to be multiplied by a step's scale. */
export interface Bundle {
  /** For one standard deviation along the lines. */
  along: Float64Array;
  /** `along` as a multiple of the direction's own move. */
  stretch: number;
  crossesOnce: boolean;
  weights: Float64Array;
  /** Where each line lies, one after another. */
  offsets: Float64Array;
}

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
}

/** Newton's method along a line stops after a step this short: its error is about a twentieth of the step squared. */
export function crossingTolerance({ digits }: Fineness): number {
  return 10 ** (0.25 - digits / 2);
}

const MOST_TENSOR_AXES = 2;
const MOST_SPARSE_AXES = 5;
/** A gentler front needs no axis of its own. */
const NOTABLE_STEEPNESS = 0.3;
/** Caps the nodes spent on a front; the refinement then shows what is left unresolved. */
const STEEPEST_RESOLVED = 16;
const MOST_HERMITE_NODES = 64;

/** A bent front is resolved to this many standard deviations from the middle. */
const BEND_REACH = 1.5;

/** How the crossing ξ* varies across the lines. */
interface Front {
  /** Its slope in the middle, and the slope that its curvature adds further out. */
  steepness: number;
  bend: number;
  /** The largest standard deviation of a leg's log across the lines. */
  spread: number;
}

/** Variances per year across the lines: of the legs about their own side's average, and of the widest leg. */
function spreadAcross({ covariance }: Factors, mix: Float64Array, along: Float64Array) {
  let dispersion = 0;
  let widest = 0;
  covariance.forEach((row, i) => {
    const own = row[i] - along[i] * along[i];
    widest = Math.max(widest, own);
    dispersion += Math.abs(mix[i]) * own;
    for (let j = 0; j < mix.length; j++) dispersion -= Math.max(mix[i] * mix[j], 0) * (row[j] - along[i] * along[j]);
  });
  return { dispersion: Math.max(dispersion, 0), widest };
}

/** The cheaper of two rules that integrate Φ(steepness · z) to the digits asked for. */
function frontRule(steepness: number, leastNodes: number, digits: number): Rule {
  const decay = digits * Math.LN10;
  const hermiteNodes = Math.max(leastNodes, Math.ceil(decay / Math.log(1 + 2 / steepness ** 2)));
  const reach = Math.sqrt(2 * decay);
  const step = Math.min(Math.PI * Math.sqrt(2 / decay / (1 + steepness ** 2)), reach / leastNodes);
  const hermiteIsCheaper = hermiteNodes <= Math.min(MOST_HERMITE_NODES, (2 * reach) / step);
  return hermiteIsCheaper ? gaussHermite(hermiteNodes) : normalTrapezoid(step, reach);
}

/** The reflection I − 2wwᵀ that takes axis `axis` to ±`target`, as w. */
function reflectionTo(axis: number, target: Float64Array): Float64Array {
  const length = Math.sqrt(dot(target, target));
  const normal = target.map((entry, k) => entry + (k === axis ? (entry < 0 ? -length : length) : 0));
  const normalLength = Math.sqrt(dot(normal, normal));
  return normal.map((entry) => entry / normalLength);
}

export class BundleMaker {
  private readonly fineness: Fineness;
  private readonly stream: readonly number[];
  private readonly cubatures = new Map<string, Cubature>();
  private readonly moves = new WeakMap<Factors, Map<Cubature, Float64Array>>();

  /** `stream` seeds the scrambling. */
  constructor(fineness: Fineness, stream: readonly number[]) {
    this.fineness = fineness;
    this.stream = stream;
  }

  /** Whether the bundles for these factors depend on `variant`. */
  static scrambles({ loadings }: Factors): boolean {
    return loadings.length - 1 > MOST_SPARSE_AXES;
  }

  /** For steps of up to `horizon` years from a point with this mix. Each `variant` has its own scrambling. */
  make(factors: Factors, mix: Float64Array, direction: Direction, horizon: number, variant: number): Bundle {
    const combination = inFactorSpace(factors, direction.move);
    const stretch = 1 / Math.sqrt(dot(combination, combination));
    const along = direction.move.map((entry) => entry * stretch);
    const reflections = [reflectionTo(0, combination)];
    const front = exposures(factors, mix);
    addScaled(front, -2 * dot(reflections[0], front), reflections[0]);
    const slopeAlong = Math.abs(front[0]);
    front[0] = 0;
    const perSlope = (amount: number): number => Math.min(amount / slopeAlong || 0, STEEPEST_RESOLVED);
    const steepness = perSlope(Math.sqrt(dot(front, front)));
    // The first axis is the cubature's best, so the front is turned onto it.
    if (steepness > 1e-8) reflections.unshift(reflectionTo(1, front));

    const { dispersion, widest } = spreadAcross(factors, mix, along);
    const bend = perSlope(
      Math.min(BEND_REACH * dispersion * Math.sqrt(horizon), Math.sqrt(dispersion)) / direction.slopeShare,
    );
    const cubature = this.cubature(
      factors.loadings.length - 1,
      { steepness, bend, spread: Math.sqrt(widest * horizon) },
      variant,
    );
    const offsets = this.placeLines(factors, cubature, reflections);
    const weights =
      BundleMaker.scrambles(factors) && this.fineness.quasiRandomPoints > 0
        ? lineWeights(factors, mix, along, offsets)
        : cubature.weights;
    return { along, stretch, crossesOnce: direction.crossesOnce, weights, offsets };
  }

  private cubature(axes: number, { steepness, bend, spread }: Front, variant: number): Cubature {
    const { digits, quasiRandomPoints } = this.fineness;
    const sparseLevel = Math.floor(this.fineness.sparseLevel + Math.min(spread, 1));
    if (axes > MOST_SPARSE_AXES && quasiRandomPoints === 0) {
      const middle = { dimension: axes - 1, points: new Float64Array(axes - 1), weights: Float64Array.of(1) };
      const rule = steepness > NOTABLE_STEEPNESS ? frontRule(steepness, 1, digits) : gaussHermite(1);
      return this.remember(`m${axes} ${rule.nodes.length}`, () => withFirstAxis(rule, middle));
    }
    if (axes > MOST_SPARSE_AXES) {
      const count = quasiRandomPoints * (steepness > 1 ? 4 : 1);
      return this.remember(`q${axes} ${count} ${variant}`, () =>
        quasiRandom(axes, count, new Random(...this.stream, variant)),
      );
    }
    const nodes = Math.min(Math.round(this.fineness.nodes * (1 + spread)), MOST_HERMITE_NODES);
    const steep = steepness > NOTABLE_STEEPNESS;
    const rules = [frontRule(Math.hypot(steepness, bend), nodes, digits), frontRule(bend, nodes, digits)];
    const negligible = 10 ** -(digits + 2 + 2 * spread);
    return this.remember(`${axes} ${steep} ${sparseLevel} ${rules.map((rule) => rule.nodes.length).join()}`, () => {
      if (axes <= MOST_TENSOR_AXES) return tensorProduct(rules.slice(0, axes), negligible);
      return steep ? withFirstAxis(rules[0], sparseGrid(axes - 1, sparseLevel)) : sparseGrid(axes, sparseLevel);
    });
  }

  private remember(key: string, build: () => Cubature): Cubature {
    const cubature = this.cubatures.get(key) ?? build();
    this.cubatures.set(key, cubature);
    return cubature;
  }

  /** The legs' moves at each point, were the lines along the first factor. */
  private unreflectedMoves(factors: Factors, cubature: Cubature): Float64Array {
    const known = this.moves.get(factors) ?? new Map<Cubature, Float64Array>();
    this.moves.set(factors, known);
    let moves = known.get(cubature);
    if (moves) return moves;
    const { dimension, points, weights } = cubature;
    const count = factors.covariance.length;
    moves = new Float64Array(weights.length * count);
    for (let p = 0; p < weights.length; p++) {
      const move = moves.subarray(p * count, (p + 1) * count);
      for (let k = 0; k < dimension; k++) addScaled(move, points[p * dimension + k], factors.loadings[k + 1]);
    }
    known.set(cubature, moves);
    return moves;
  }

  /** Reflects the cubature into the space across the lines. A reflection is smooth in the mix, and costs little. */
  private placeLines(factors: Factors, cubature: Cubature, reflections: Float64Array[]): Float64Array {
    const { dimension, points, weights } = cubature;
    const count = factors.covariance.length;
    const offsets = this.unreflectedMoves(factors, cubature).slice();
    const reflectedMoves = reflections.map((normal) => inLegSpace(factors, normal));
    const point = new Float64Array(dimension + 1);
    for (let p = 0; p < weights.length; p++) {
      point[0] = 0;
      for (let k = 0; k < dimension; k++) point[k + 1] = points[p * dimension + k];
      for (let r = 0; r < reflections.length; r++) {
        const amount = -2 * dot(reflections[r], point);
        addScaled(point, amount, reflections[r]);
        for (let j = 0; j < count; j++) offsets[p * count + j] += amount * reflectedMoves[r][j];
      }
    }
    return offsets;
  }
}
