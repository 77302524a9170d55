const SAMPLES = 48;

/** The Chebyshev degree that represents `f` on [−1, 1] to within `tolerance`, up to the number of samples. */
export function degreeNeeded(f: (x: number) => number, tolerance: number): number {
  const angles = Array.from({ length: SAMPLES }, (_, k) => (Math.PI * (k + 0.5)) / SAMPLES);
  const values = angles.map((angle) => f(Math.cos(angle)));
  let degree = SAMPLES - 1;
  for (let tail = 0; degree > 0; degree--) {
    tail += Math.abs((2 / SAMPLES) * angles.reduce((sum, angle, k) => sum + values[k] * Math.cos(degree * angle), 0));
    if (tail > tolerance) break;
  }
  return degree;
}
