/**
 * The nodes of a cubature across the lines. Each is one of the parallel lines that together stand for the transition
 * density: exact along each line, a cubature across them.
 *
 * Quasi-random nodes are reweighted by control variates. Across the lines, ln(P/R) moves by a linear form ℓ₁ in the
 * offsets, its slope by another, ℓ₂, and both sides grow by half the dispersion Q = Σ bⱼ(offsetⱼ − its side's
 * average)². The integrals feel little else, so the lines are weighted to give these three their exact low moments, as
 * near to the cubature's own weights as can be.
 */
import type { Cubature } from '../../../math/cubature.ts';
import { dot } from '../../../math/matrix.ts';
import { scratchArray } from '../../../math/scratch.ts';
import { mixGradient, PAID, RECEIVED, sideAverage } from '../problem/legs.ts';
import type { Frame } from './direction.ts';

export class LineNodes {
  readonly frame: Frame;
  readonly cubature: Cubature;
  readonly legCount: number;
  readonly lineCount: number;
  /** As the kernel reads it: the frame's `along` and `normal`, each line's weight, and each line's offsets. */
  readonly data: Float64Array;
  readonly weightsAt: number;
  readonly offsetsAt: number;

  /** `moves` are the legs' moves at each point of the cubature, were the lines along the first factor. */
  constructor(frame: Frame, cubature: Cubature, moves: Float64Array) {
    this.frame = frame;
    this.cubature = cubature;
    this.legCount = frame.along.length;
    this.lineCount = cubature.weights.length;
    this.weightsAt = 2 * this.legCount;
    this.offsetsAt = this.weightsAt + this.lineCount;
    this.data = scratchArray(this.offsetsAt + moves.length);
    this.data.set(frame.along);
    this.data.set(frame.normal, this.legCount);
    this.data.set(cubature.weights, this.weightsAt);
    this.data.set(moves, this.offsetsAt);
    this.reflect();
  }

  weight(line: number): number {
    return this.data[this.weightsAt + line];
  }

  /** The move of leg j's log that reaches a line, to be multiplied by a step's scale. */
  offset(line: number, j: number): number {
    return this.data[this.offsetsAt + line * this.legCount + j];
  }

  /** The second reflection acts on what the first has left: its amount gains the first's, times their mirrors' overlap. */
  private reflect(): void {
    const { data, legCount, lineCount } = this;
    const { dimension, points } = this.cubature;
    const [first, second = first] = this.frame.reflections;
    let overlap = 0;
    for (let k = 0; k <= dimension; k++) overlap += first.mirror[k] * second.mirror[k];
    for (let line = 0, at = this.offsetsAt; line < lineCount; line++) {
      let byFirst = 0;
      let bySecond = 0;
      for (let k = 0; k < dimension; k++) {
        byFirst -= 2 * first.mirror[k + 1] * points[line * dimension + k];
        bySecond -= 2 * second.mirror[k + 1] * points[line * dimension + k];
      }
      bySecond = second === first ? 0 : bySecond - 2 * overlap * byFirst;
      for (let j = 0; j < legCount; j++) data[at++] += byFirst * first.move[j] + bySecond * second.move[j];
    }
  }
}

/** The controls are 1, Q, Q², ℓ₁², ℓ₁ℓ₂ and ℓ₂². */
const CONTROLS = 6;
/** A control with less than this fraction of its size left, after the earlier ones, would only upset the weights. */
const LEAST_INDEPENDENCE = 1e-3;

/** Nor may a control raise the mean square of the weights, relative to the cubature's own, above this. */
const MOST_UNEVENNESS = 4;

interface Controls {
  /** ℓ₁ and ℓ₂; zero if it hardly varies. */
  forms: Float64Array[];
  expectations: number[];
}

/** The mean and the mean square of Q, for normal offsets with this covariance. */
function dispersionMoments(mix: Float64Array, covariance: readonly Float64Array[]): [number, number] {
  // By side, paid first: each leg's covariance with that side's average, and the two averages' own.
  const sides = [PAID, RECEIVED];
  const withSide = sides.map((side) => covariance.map((row) => sideAverage(mix, row, side)));
  const between = withSide.map((column) => sides.map((side) => sideAverage(mix, column, side)));
  let mean = 0;
  let variance = 0;
  for (let i = 0; i < mix.length; i++) {
    const own = mix[i] > 0 ? 0 : 1;
    for (let j = 0; j < mix.length; j++) {
      const other = mix[j] > 0 ? 0 : 1;
      const centred = covariance[i][j] - withSide[other][i] - withSide[own][j] + between[own][other];
      if (i === j) mean += mix[i] * centred;
      variance += 2 * mix[i] * mix[j] * centred * centred;
    }
  }
  return [mean, mean * mean + variance];
}

function buildControls(frame: Frame): Controls {
  const { normal, along } = frame;
  const across = frame.factors.covariance.map((_, i) => {
    const row = new Float64Array(normal.length);
    for (let j = 0; j < row.length; j++) row[j] = frame.across(i, j);
    return row;
  });
  const covarianceOf = (a: Float64Array, b: Float64Array): number =>
    across.reduce((sum, row, i) => sum + a[i] * dot(row, b), 0);
  const size = across.reduce((sum, row, i) => sum + Math.abs(normal[i]) * row[i], 0);
  const forms = [normal, mixGradient(normal, along, new Float64Array(normal.length))].map((form) =>
    covarianceOf(form, form) > 1e-10 * size * size ? form : new Float64Array(form.length),
  );
  const [first, second] = forms;
  const products = [covarianceOf(first, first), covarianceOf(first, second), covarianceOf(second, second)];
  return { forms, expectations: [1, ...dispersionMoments(normal, across), ...products] };
}

/** Each control's value on each line times the root of the line's weight, one control after another. */
function controlValues(nodes: LineNodes, { forms }: Controls): Float64Array {
  const { frame, data, weightsAt, offsetsAt, legCount, lineCount } = nodes;
  const { normal } = frame;
  const [firstForm, secondForm] = forms;
  const values = scratchArray(CONTROLS * lineCount);
  for (let line = 0, at = offsetsAt; line < lineCount; line++) {
    let paid = 0;
    let received = 0;
    let squares = 0;
    let first = 0;
    let second = 0;
    for (let j = 0; j < legCount; j++, at++) {
      const term = normal[j] * data[at];
      if (normal[j] > 0) paid += term;
      else received += term;
      squares += term * data[at];
      first += firstForm[j] * data[at];
      second += secondForm[j] * data[at];
    }
    const dispersion = squares - paid * paid + received * received;
    const root = Math.sqrt(data[weightsAt + line]);
    values[line] = root;
    values[lineCount + line] = root * dispersion;
    values[2 * lineCount + line] = root * dispersion * dispersion;
    values[3 * lineCount + line] = root * first * first;
    values[4 * lineCount + line] = root * first * second;
    values[5 * lineCount + line] = root * second * second;
  }
  return values;
}

const controlsOf = new WeakMap<Frame, Controls>();

/** Sets the weights of least norm that integrate every control exactly, by Gram–Schmidt. */
export function reweigh(nodes: LineNodes): void {
  const { frame, data, weightsAt, lineCount } = nodes;
  let controls = controlsOf.get(frame);
  if (!controls) controlsOf.set(frame, (controls = buildControls(frame)));
  const values = controlValues(nodes, controls);
  const product = (a: number, b: number): number => {
    let sum = 0;
    for (let line = 0; line < lineCount; line++) sum += values[a * lineCount + line] * values[b * lineCount + line];
    return sum;
  };
  data.fill(0, weightsAt, weightsAt + lineCount);
  const done: { control: number; square: number; target: number }[] = [];
  let unevenness = 0;
  for (let control = 0; control < CONTROLS; control++) {
    const before = product(control, control);
    const at = control * lineCount;
    let target = controls.expectations[control];
    for (const earlier of done) {
      const overlap = product(control, earlier.control) / earlier.square;
      for (let line = 0; line < lineCount; line++)
        values[at + line] -= overlap * values[earlier.control * lineCount + line];
      target -= overlap * earlier.target;
    }
    const square = product(control, control);
    const cost = (target * target) / square;
    if (!(square > LEAST_INDEPENDENCE ** 2 * before) || unevenness + cost > MOST_UNEVENNESS) continue;
    unevenness += cost;
    done.push({ control, square, target });
    for (let line = 0; line < lineCount; line++) data[weightsAt + line] += (target / square) * values[at + line];
  }
  for (let line = 0; line < lineCount; line++) data[weightsAt + line] *= values[line];
}
