/**
 * A second solver for a put on two assets, sharing only Gauss rules and Φ with the engine: value matching alone,
 * f ← A_strike / Σ aⱼAⱼ, along the ray, with Chebyshev polynomials in the share and in the cube root of time. Its error
 * falls like the fourth power of `nodes`.
 */
import { gaussHermite, gaussLegendre } from '../../../src-engine/math/gauss.ts';
import { normalCdf } from '../../../src-engine/math/normal.ts';

const ITERATIONS = 30;

const chebyshevNodes = (degree) =>
  Array.from({ length: degree + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / degree)) / 2);

function interpolate(nodes, values, x) {
  let [sum, total] = [0, 0];
  for (let k = 0; k < nodes.length; k++) {
    const weight = ((k % 2 ? -1 : 1) * (k === 0 || k === nodes.length - 1 ? 0.5 : 1)) / (x - nodes[k] || 1e-200);
    sum += weight * values[k];
    total += weight;
  }
  return sum / total;
}

export function plainBoundaryLevel({ contract, market }, nodes) {
  const { rate, assets, correlation } = market;
  const [first, second] = assets;
  const covariance = correlation[0][1] * first.vol * second.vol;
  const ratioVol = Math.sqrt(first.vol ** 2 + second.vol ** 2 - 2 * covariance);
  const loadings = [(covariance - first.vol ** 2) / ratioVol, (second.vol ** 2 - covariance) / ratioVol];
  const rayVol = Math.sqrt(first.vol ** 2 - loadings[0] ** 2);
  const [times, shares] = [chebyshevNodes(nodes), chebyshevNodes(nodes + 2)];
  const [inTime, across] = [gaussLegendre(3 * nodes - 12), gaussHermite(2 * nodes + 1)];

  /** What the strike and the basket keep at the time `elapsed`; without a slice, at expiry. */
  function kept(share, logBoundary, elapsed, slice) {
    const deviation = rayVol * Math.sqrt(elapsed);
    const sums = [0, 0];
    across.nodes.forEach((node, p) => {
      const leg = (j, start) =>
        start * Math.exp(loadings[j] * Math.sqrt(elapsed) * node - (assets[j].yield + loadings[j] ** 2 / 2) * elapsed);
      const [one, two] = [leg(0, 1 - share), leg(1, share)];
      const later = slice ? interpolate(shares, slice, two / (one + two)) : 0;
      const distance = (logBoundary + Math.log(one + two) + rate * elapsed - later) / deviation - deviation / 2;
      sums[0] += across.weights[p] * Math.exp(-rate * elapsed) * normalCdf(distance) * (slice ? rate : 1);
      sums[1] +=
        across.weights[p] *
        normalCdf(distance + deviation) *
        (slice ? first.yield * one + second.yield * two : one + two);
    });
    return sums;
  }

  function improved(surface, k) {
    const life = contract.expiry * times[k] ** 3;
    const timeNodes = inTime.nodes.map((node, l) => {
      const angle = (Math.PI / 2) * node;
      const elapsed = life * Math.sin(angle) ** 2;
      const place = Math.cbrt((life - elapsed) / contract.expiry);
      const slice = shares.map((_, m) =>
        interpolate(
          times,
          surface.map((row) => row[m]),
          place,
        ),
      );
      return { elapsed, slice, weight: inTime.weights[l] * (Math.PI / 2) * life * Math.sin(2 * angle) };
    });
    return shares.map((share, m) => {
      let [strike, basket] = kept(share, surface[k][m], life);
      for (const { elapsed, slice, weight } of timeNodes) {
        const sums = kept(share, surface[k][m], elapsed, slice);
        strike += weight * sums[0];
        basket += weight * sums[1];
      }
      return Math.log(strike / basket);
    });
  }

  let surface = times.map((time) => shares.map(() => -0.4 * time ** 1.5));
  for (let iteration = 0; iteration < ITERATIONS; iteration++)
    surface = surface.map((row, k, old) => (k === 0 ? row : improved(old, k)));
  const amounts = assets.map(({ spot }, j) => contract.weights[j] * spot);
  return contract.strike * Math.exp(interpolate(shares, surface[nodes], amounts[1] / (amounts[0] + amounts[1])));
}
