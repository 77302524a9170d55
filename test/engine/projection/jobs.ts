/** Seeded jobs on real markets: a curve, cash dividends on staggered dates, term structures of volatility and smiles. */
import { dice } from '../random-jobs.ts';

const RATE = { times: [0.1, 0.25, 0.5, 1, 2], values: [0.038, 0.04, 0.039, 0.041, 0.044] };
const TIMES = [0, 0.3, 1];
const LOG_MONEYNESS = [-1.2, -0.8, -0.5, -0.3, -0.15, 0, 0.15, 0.3, 0.5, 0.8, 1.2];

function asset({ between }, hasSmile) {
  const [spot, vol, first, payout] = [between(20, 200), between(0.15, 0.4), between(0.01, 0.25), between(0.001, 0.009)];
  const [left, right] = [between(0.4, 1), between(0.1, 0.2)];
  const skewAt = (time, x) => 1 - (x < 0 ? left : right) * Math.tanh(x / (0.25 + 0.2 * time));
  const localVol = {
    times: TIMES,
    spots: LOG_MONEYNESS.map((x) => spot * Math.exp(x)),
    values: TIMES.map((time) => LOG_MONEYNESS.map((x) => skewAt(time, x))),
  };
  return {
    spot,
    vol: { times: [0.2, 0.6, 1], values: [0, 1, 2].map(() => vol * between(0.9, 1.1)) },
    dividends: [0, 1, 2, 3, 4].map((k) => ({ time: first + k / 4, amount: payout * spot })),
    ...(hasSmile && { localVol }),
  };
}

/** `kind` is a put or a call on a basket worth 100, or a put on a spread. */
export function realJob(size, index, kind = 'put', hasSmiles = true) {
  const draw = dice(0x13, size, index);
  const assets = Array.from({ length: size }, () => asset(draw, hasSmiles));
  const amounts = assets.map((_, i) => (kind === 'spread' && i === 0 ? -80 : 100 / (size - Number(kind === 'spread'))));
  const level = amounts.reduce((sum, amount) => sum + amount, 0);
  return {
    contract: {
      payoff: 'basket',
      right: kind === 'call' ? 'call' : 'put',
      strike: level + draw.between(-8, 8),
      weights: amounts.map((amount, i) => amount / assets[i].spot),
      expiry: draw.between(0.3, 1.1),
    },
    market: { rate: RATE, assets, correlation: draw.between(0.1, 0.6) },
  };
}

export const spotsOf = ({ market }) => market.assets.map(({ spot }) => spot);

export function withAssets(job, change) {
  return { ...job, market: { ...job.market, assets: job.market.assets.map(change) } };
}

export const atSpots = (job, spots) => withAssets(job, (own, i) => ({ ...own, spot: spots[i] }));

export const largest = (figures) => Math.max(...[figures].flat(2).map(Math.abs));

/** The largest difference, over the largest of the wanted figures. */
export function gap(found, wanted) {
  const others = [wanted].flat(2);
  return largest([found].flat(2).map((figure, k) => figure - others[k])) / largest(others);
}
