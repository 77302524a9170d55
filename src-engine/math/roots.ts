const MOST_STEPS = 200;

/**
 * A root of `f` between two points where its signs differ, to within `tolerance`. Chandrupatla's method: inverse
 * quadratic interpolation where the last three points allow it, and bisection where they do not, as at an
 * infinite value.
 */
export function findRoot(
  f: (x: number) => number,
  low: number,
  atLow: number,
  high: number,
  atHigh: number,
  tolerance: number,
): number {
  let [a, atA, b, atB] = [low, atLow, high, atHigh];
  let fraction = 0.5;
  for (let step = 0; step < MOST_STEPS; step++) {
    const x = a + fraction * (b - a);
    const atX = f(x);
    let c = a;
    let atC = atA;
    if (atX > 0 !== atA > 0) [c, atC, b, atB] = [b, atB, a, atA];
    a = x;
    atA = atX;
    const least = tolerance / Math.abs(b - a) / 2;
    if (least >= 0.5 || atA === 0) break;
    const place = (a - b) / (c - b);
    const height = (atA - atB) / (atC - atB);
    fraction = 0.5;
    if (height * height < place && (1 - height) ** 2 < 1 - place) {
      fraction =
        ((atA / (atB - atA)) * atC) / (atB - atC) + ((((c - a) / (b - a)) * atA) / (atC - atA)) * (atB / (atC - atB));
    }
    fraction = Math.min(Math.max(fraction, least), 1 - least);
  }
  return Math.abs(atA) < Math.abs(atB) ? a : b;
}
