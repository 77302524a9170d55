/**
 * A second solver for a put struck at 1 on one asset, sharing only Gauss rules and Φ with the engine. It is the plain
 * iteration on value matching of Andersen, Lake and Offengenden, f ← A_strike / A_asset, with the square of ln f
 * interpolated in the fourth root of time.
 */
import { gaussLegendre } from '../../../src-engine/math/gauss.ts';
import { normalCdf } from '../../../src-engine/math/normal.ts';

const DEGREE = 40;
const MOST_ITERATIONS = 300;
const ROOTS = Array.from({ length: DEGREE + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / DEGREE)) / 2);

/** The weights of the nodes' values in the interpolant, with this fraction of the expiry left. */
function interpolation(share) {
  const terms = ROOTS.map((root, k) => ((k % 2 ? -1 : 1) * (k % DEGREE ? 1 : 0.5)) / (share ** 0.25 - root || 1e-200));
  const total = terms.reduce((sum, term) => sum + term);
  return Float64Array.from(terms, (term) => term / total);
}

/** Points at s = life·sin²θ, over spans of θ that end at `ends` times π/2. */
function timeRule(life, ends, size) {
  const { nodes, weights } = gaussLegendre(size);
  return ends.flatMap((end, k) => {
    const [start, width] = [ends[k - 1] ?? 0, end - (ends[k - 1] ?? 0)].map((share) => (share * Math.PI) / 2);
    return nodes.map((node, i) => {
      const angle = start + width * node;
      const weight = life * weights[i] * width * Math.sin(2 * angle);
      return { time: life * Math.sin(angle) ** 2, weight, mix: interpolation(life * Math.cos(angle) ** 2) };
    });
  });
}

const SOLVING = ROOTS.map((root) => timeRule(root ** 4, [0.02, 0.15, 1], 20));
const PRICING = timeRule(1, [1e-4, 4e-4, 0.0015, 0.005, ...Array.from({ length: 64 }, (_, k) => (k + 1) / 64)], 12);

export function referencePut({ rate, payout, vol, expiry }) {
  const limit = payout > rate ? Math.log(rate / payout) : 0;
  const deepest = (vol * vol) / (2 * Math.abs(rate - payout) + 2 * vol * vol);
  let squares = Float64Array.from(ROOTS, (root) => Math.min(vol * vol * expiry * root ** 4, deepest ** 2));

  /** The fractions of the two legs that are lost by holding on, from ln(spot) = x. */
  function losses(x, life, rule) {
    let [strike, asset] = [0, 0];
    const add = (time, boundary, forStrike, forAsset) => {
      const deviation = vol * Math.sqrt(time);
      const distance = (x - boundary + (rate - payout) * time) / deviation;
      strike += forStrike * Math.exp(-rate * time) * normalCdf(distance - deviation / 2);
      asset += forAsset * Math.exp(-payout * time) * normalCdf(distance + deviation / 2);
    };
    add(life, 0, 1, 1);
    for (const { time, weight, mix } of rule) {
      let square = 0;
      for (let k = 0; k <= DEGREE; k++) square += mix[k] * squares[k];
      add(expiry * time, limit - Math.sqrt(Math.max(square, 0)), expiry * weight * rate, expiry * weight * payout);
    }
    return { strike, asset };
  }

  for (let iteration = 0, change = 1; iteration < MOST_ITERATIONS && change > 1e-10; iteration++) {
    const before = squares;
    squares = squares.map((square, k) => {
      if (k === 0) return 0;
      const { strike, asset } = losses(limit - Math.sqrt(square), expiry * ROOTS[k] ** 4, SOLVING[k]);
      return (Math.log(strike / asset) - limit) ** 2;
    });
    change = Math.max(...[0, 4, 8].map((k) => Math.abs(squares[DEGREE - k] ** 0.5 - before[DEGREE - k] ** 0.5)));
  }
  const level = Math.exp(limit - Math.sqrt(squares[DEGREE]));
  const price = (spot) => {
    if (spot <= level) return 1 - spot;
    const { strike, asset } = losses(Math.log(spot), expiry, PRICING);
    return 1 - strike - spot * (1 - asset);
  };
  return { level, price };
}
