/**
 * The exact Greeks of V = max g(t), from the best stop t*. Aᵢ is the discounted amount wᵢSᵢ there, K the discounted
 * strike, and Aᵢ is linear in today's spot Sᵢ.
 *
 * Where t* is fixed, V is linear in the Aᵢ. Where g′(t*) = 0, t* moves to second order, which adds
 * −(∂g′/∂Aᵢ)(∂g′/∂Aⱼ)/g″ to the curvature. Where assets a and b tie, t* moves by δ ln(Aₐ/A_b)/(qₐ − q_b), so the
 * level and the strike there are both powers of Aₐ and A_b.
 */
import type { Problem } from '../../job/problem.ts';
import type { Greeks } from '../../job/result.ts';
import { dot, zeroMatrix, zeros } from '../../math/matrix.ts';
import type { KnownPath, FlatPeriod, Stop } from './path.ts';

/** V's derivatives by the amounts at the stop's time. */
interface Exposure {
  first: number[];
  second: number[][];
}

function stationaryExposure({ payoff }: Problem, stop: Stop, first: number[], { rate, yields }: FlatPeriod): Exposure {
  const drifts = first.map((slope, i) => slope * yields[i]);
  const bend =
    drifts.reduce((sum, drift, i) => sum + drift * yields[i] * stop.amounts[i], 0) -
    payoff.sign * payoff.strike * stop.discount * rate ** 2;
  return { first, second: drifts.map((a) => drifts.map((b) => (bend < 0 ? (-a * b) / bend : 0))) };
}

function tieExposure({ payoff }: Problem, stop: Stop, tie: [number, number], { rate, yields }: FlatPeriod): Exposure {
  const [a, b] = tie;
  const level = stop.amounts[a];
  const gap = yields[a] - yields[b];
  const terms = [
    { size: payoff.sign * level, powers: [-yields[b] / gap, yields[a] / gap] },
    { size: -payoff.sign * payoff.strike * stop.discount, powers: [-rate / gap, rate / gap] },
  ];
  const first = zeros(yields.length);
  const second = zeroMatrix(yields.length);
  for (const { size, powers } of terms) {
    for (const [k, i] of tie.entries()) {
      first[i] += (size * powers[k]) / level;
      for (const [l, j] of tie.entries())
        second[i][j] += (size * powers[k] * (powers[l] - Number(k === l))) / level ** 2;
    }
  }
  return { first, second };
}

function exposureAt(problem: Problem, path: KnownPath, stop: Stop): Exposure {
  const { turn } = stop;
  if (turn?.tie) return tieExposure(problem, stop, turn.tie, turn.period);
  const first = path.ofAmounts.gainSlopes(stop.amounts);
  return turn ? stationaryExposure(problem, stop, first, turn.period) : { first, second: zeroMatrix(first.length) };
}

/** ∂Aᵢ/∂Sᵢ and ∂Aᵢ/∂r. A higher rate shrinks the present value of the dividends paid; zero absorbs. */
function amountSlopes({ model, payoff }: Problem, stop: Stop): { bySpot: number[]; byRate: number[] } {
  const weights = payoff.weights.map((weight, i) => (stop.amounts[i] === 0 ? 0 : weight));
  const bySpot = model.assets.map((asset, i) => weights[i] * Math.exp(-asset.yield.integral(0, stop.time)));
  const byRate = model.assets.map((asset, i) =>
    asset.dividends
      .filter(({ time }) => time < stop.time || (time === stop.time && !stop.beforeDividend))
      .reduce((sum, { time, amount }) => {
        const decay = model.rate.integral(0, time) + asset.yield.integral(time, stop.time);
        return sum + weights[i] * time * amount * Math.exp(-decay);
      }, 0),
  );
  return { bySpot, byRate };
}

/** `inTheMoney` is 1 in the money, 0 out of it, and ½ exactly at the money: the mean of the two sides. */
export function greeksAt(
  problem: Problem,
  path: KnownPath,
  spots: readonly number[],
  stop: Stop,
  inTheMoney: number,
): Greeks {
  const { model, payoff } = problem;
  const { first, second } = exposureAt(problem, path, stop);
  const { bySpot, byRate } = amountSlopes(problem, stop);
  // Adding 0 turns −0 into 0.
  const scaled = (figure: number): number => inTheMoney * figure + 0;
  const delta = first.map((slope, i) => slope * bySpot[i]);
  const rate = model.rate.at(0);
  const drifts = model.assets.map((asset, i) => (rate - asset.yield.at(0)) * spots[i]);
  return {
    delta: delta.map(scaled),
    gamma: second.map((row, i) => row.map((entry, j) => scaled(entry * bySpot[i] * bySpot[j]))),
    theta: stop.time > 0 ? scaled(rate * stop.gain - dot(drifts, delta)) : 0,
    vega: zeros(spots.length),
    rho: scaled(dot(first, byRate) + payoff.sign * payoff.strike * stop.discount * stop.time),
    correlationRisk: zeroMatrix(spots.length),
  };
}
