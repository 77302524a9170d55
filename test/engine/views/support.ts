import { parseJob } from '../../../src-engine/index.ts';
import { draw } from '../../../src-engine/views/draw.ts';

/** An American put on the sum of the assets, struck at 100 and a year from expiry, unless `contract` says otherwise. */
export function jobOf(assets, contract = {}, market = {}) {
  return parseJob({
    contract: { payoff: 'basket', right: 'put', strike: 100, weights: assets.map(() => 1), expiry: 1, ...contract },
    market: {
      rate: 0.05,
      correlation: 0.3,
      assets: assets.map((asset) => ({ vol: 0.25, ...(typeof asset === 'number' ? { spot: asset } : asset) })),
      ...market,
    },
  });
}

/** A region given by a formula, and known to a millionth unless `more` says otherwise. */
export const regionOf = (signedDistance, more = {}) => ({ signedDistance, uncertainty: () => 1e-6, ...more });

export const drawOn = (job, region, request) => draw(job, request, () => ({ region, at: () => null }));

export const sum = (values) => [...values].reduce((a, b) => a + b);

/** A basket put's boundary with known derivatives, in the time and the angles x₂ and x₃. */
export const levelAt = (time, x2 = 0, x3 = 0) =>
  100 - Math.sqrt(1 - time) * (30 - 8 * x2 + 10 * x2 ** 2 + 4 * x3 - 6 * x2 * x3 + 3 * x3 ** 2);

export function basketMargin(time, spots) {
  const level = sum(spots);
  return Math.log(level / levelAt(time, ...[...spots].slice(1).map((spot) => spot / level)));
}

/** Even-odd rule over all the rings of a frame. */
export function isShaded({ sheets }, [x, y]) {
  let inside = false;
  for (const ring of sheets.flat()) {
    for (let k = 1; k < ring.length; k++) {
      const [[x0, y0], [x1, y1]] = [ring[k - 1], ring[k]];
      if (y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)) inside = !inside;
    }
  }
  return inside;
}
