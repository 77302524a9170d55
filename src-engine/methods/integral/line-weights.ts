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

function centred(mix: Float64Array, vector: Float64Array): Float64Array {
  const [paid, received] = [sideAverage(mix, vector, PAID), sideAverage(mix, vector, RECEIVED)];
  return vector.map((entry, j) => entry - (mix[j] > 0 ? paid : received));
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
  const halfCentred = across.map((row) => centred(mix, row));
  const dispersionCovariance = across.map((_, i) =>
    centred(
      mix,
      Float64Array.from(halfCentred, (row) => row[i]),
    ),
  );
  const meanDispersion = dispersionCovariance.reduce((sum, row, i) => sum + mix[i] * row[i], 0);
  const dispersionVariance = dispersionCovariance.reduce(
    (sum, row, i) =>
      sum +
      2 *
        mix[i] *
        dot(
          mix,
          row.map((x) => x * x),
        ),
    0,
  );

  const lines = Array.from({ length: offsets.length / count }, (_, p) => offsets.subarray(p * count, (p + 1) * count));
  const dispersion = Float64Array.from(lines, (line) =>
    dot(
      mix,
      centred(mix, line).map((x) => x * x),
    ),
  );
  const size = dot(
    mix.map(Math.abs),
    across.map((row, i) => row[i]),
  );
  const forms = [mix, mixGradient(mix, along, new Float64Array(count))].flatMap((form) => {
    const image = Float64Array.from(across, (row) => dot(row, form));
    const matters = dot(form, image) > 1e-10 * size * size;
    return matters ? [{ form, image, values: Float64Array.from(lines, (line) => dot(form, line)) }] : [];
  });
  const products = forms.flatMap((first, i) =>
    forms
      .slice(i)
      .map((second): Control => [first.values.map((x, p) => x * second.values[p]), dot(first.form, second.image)]),
  );
  return calibrated([
    [dispersion.map(() => 1), 1],
    [dispersion, meanDispersion],
    [dispersion.map((x) => x * x), meanDispersion ** 2 + dispersionVariance],
    ...products,
  ]);
}
