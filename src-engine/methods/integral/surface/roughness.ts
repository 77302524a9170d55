const SAMPLES = 48;
/** cos(πk / 2·SAMPLES), once round. */
const COSINES = Float64Array.from({ length: 4 * SAMPLES }, (_, k) => Math.cos((Math.PI * k) / (2 * SAMPLES)));

/** The Chebyshev degree that represents `f` on [−1, 1] to within `tolerance`, up to the number of samples. */
export function degreeNeeded(f: (x: number) => number, tolerance: number): number {
  const values: number[] = [];
  for (let k = 0; k < SAMPLES; k++) values.push(f(COSINES[2 * k + 1]));
  let degree = SAMPLES - 1;
  for (let tail = 0; degree > 0; degree--) {
    let sum = 0;
    for (let k = 0; k < SAMPLES; k++) sum += values[k] * COSINES[(degree * (2 * k + 1)) % (4 * SAMPLES)];
    tail += Math.abs((2 / SAMPLES) * sum);
    if (tail > tolerance) break;
  }
  return degree;
}
