/**
 * Weights for quasi-random lines. Across the lines, ln(P/R) moves by a linear form ℓ₁ in the offsets, its slope by
 * another, ℓ₂, and both sides grow by half the dispersion Q = Σ bⱼ(offsetⱼ − its side's average)². The integrals feel
 * little else, so the lines are weighted, as evenly as can be, to give these three their exact low moments.
 */
import { addScaled, dot } from '../../math/matrix.ts';
import type { Factors } from './diffusion.ts';
import { mixGradient, PAID, RECEIVED, sideAverage } from './legs.ts';

/** A function's value on each line, and its true expectation. */
type Control = [values: Float64Array, expectation: number];

/** A control with less than this share of its size left, after the earlier ones, would only upset the weights. */
const LEAST_NOVELTY = 1e-3;

/** Q */
function dispersionOf(mix: Float64Array, offsets: Float64Array): number {
  const [paid, received] = [sideAverage(mix, offsets, PAID), sideAverage(mix, offsets, RECEIVED)];
  let sum = 0;
  for (let j = 0; j < mix.length; j++) sum += mix[j] * (offsets[j] - (mix[j] > 0 ? paid : received)) ** 2;
  return sum;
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

/** The weights of least norm that integrate every control exactly. */
function calibrated(controls: Control[]): Float64Array {
  const weights = new Float64Array(controls[0][0].length);
  const done: Control[] = [];
  for (const [own, expectation] of controls) {
    const values = own.slice();
    let target = expectation;
    for (const [earlier, earlierTarget] of done) {
      const overlap = dot(values, earlier);
      addScaled(values, -overlap, earlier);
      target -= overlap * earlierTarget;
    }
    const length = Math.sqrt(dot(values, values));
    if (!(length > LEAST_NOVELTY * Math.sqrt(dot(own, own)))) continue;
    done.push([values.map((value) => value / length), target / length]);
    addScaled(weights, target / (length * length), values);
  }
  return weights;
}

export function lineWeights(
  { covariance }: Factors,
  mix: Float64Array,
  along: Float64Array,
  offsets: Float64Array,
): Float64Array {
  const count = mix.length;
  const across = covariance.map((row, i) => row.map((entry, j) => entry - along[i] * along[j]));
  const [meanDispersion, meanSquareDispersion] = dispersionMoments(mix, across);
  const lines = Array.from({ length: offsets.length / count }, (_, p) => offsets.subarray(p * count, (p + 1) * count));
  const byLine = (f: (line: Float64Array) => number): Float64Array => new Float64Array(lines.map(f));
  const dispersion = byLine((line) => dispersionOf(mix, line));
  const size = across.reduce((sum, row, i) => sum + Math.abs(mix[i]) * row[i], 0);
  const forms = [mix, mixGradient(mix, along, new Float64Array(count))].flatMap((form) => {
    const image = across.map((row) => dot(row, form));
    const matters = dot(form, image) > 1e-10 * size * size;
    return matters ? [{ form, image, values: byLine((line) => dot(form, line)) }] : [];
  });
  const products = forms.flatMap((first, i) =>
    forms
      .slice(i)
      .map((second): Control => [first.values.map((x, p) => x * second.values[p]), dot(first.form, second.image)]),
  );
  return calibrated([
    [dispersion.map(() => 1), 1],
    [dispersion, meanDispersion],
    [dispersion.map((x) => x * x), meanSquareDispersion],
    ...products,
  ]);
}
