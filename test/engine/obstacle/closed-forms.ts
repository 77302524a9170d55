/** Prices that owe nothing to a grid: closed forms, and one-dimensional integrals of them. Each takes a job. */
import { normalCdf, normalDensity } from '../../../src-engine/math/normal.ts';
import { Curve } from '../../../src-engine/models/curve.ts';
import { buildPayoff, intrinsic } from '../../../src-engine/payoffs/payoff.ts';

const total = (curve, from, to) => Curve.from(curve ?? 0).integral(from, to);
const covariance = (first, second, from, to) => Curve.from(first.vol).times(Curve.from(second.vol)).integral(from, to);
const growth = (market, asset, from, to) => Math.exp(total(market.rate, from, to) - total(asset.yield, from, to));

function midpointRule(f, from, to, count) {
  const step = (to - from) / count;
  let sum = 0;
  for (let k = 0; k < count; k++) sum += f(from + (k + 0.5) * step);
  return sum * step;
}

const normalMean = (f, deviation) =>
  midpointRule((z) => normalDensity(z) * f(z), -8 - deviation, 8 + deviation, 40_000);

function blackCall(forward, strike, variance) {
  if (variance <= 0 || strike <= 0 || forward <= 0) return Math.max(forward - strike, 0);
  const d = (Math.log(forward / strike) + variance / 2) / Math.sqrt(variance);
  return forward * normalCdf(d) - strike * normalCdf(d - Math.sqrt(variance));
}

/** A European on one asset of positive weight, from the undiscounted call on its forward and put-call parity. */
function vanilla({ contract, market }, call, from = 0, spot = market.assets[0].spot) {
  const forward = spot * growth(market, market.assets[0], from, contract.expiry);
  const strike = contract.strike / contract.weights[0];
  const mean = call(forward, strike) - (contract.right === 'put' ? forward - strike : 0);
  return contract.weights[0] * Math.exp(-total(market.rate, from, contract.expiry)) * mean;
}

export function blackScholes(job, from = 0, spot = job.market.assets[0].spot) {
  const [asset] = job.market.assets;
  const variance = covariance(asset, asset, from, job.contract.expiry);
  return vanilla(job, (forward, strike) => blackCall(forward, strike, variance), from, spot);
}

/** One cash dividend. An American must be a call that is worth exercising only just before it. */
export function oneDividend(job) {
  const { contract, market } = job;
  const [asset] = market.assets;
  const [{ time, amount }] = asset.dividends;
  const deviation = Math.sqrt(covariance(asset, asset, 0, time));
  const forward = asset.spot * growth(market, asset, 0, time);
  const before = (z) => {
    const spot = forward * Math.exp(deviation * (z - deviation / 2));
    const exercised = contract.exercise === 'american' ? contract.weights[0] * spot - contract.strike : 0;
    return Math.max(blackScholes(job, time, Math.max(spot - amount, 0)), exercised);
  };
  return Math.exp(-total(market.rate, 0, time)) * normalMean(before, deviation);
}

/** Any European on two assets, so Margrabe's and Stulz's too: given the first, it is a sum of calls on the second. */
export function twoAssets({ contract, market }) {
  const { expiry, strike, weights } = contract;
  const [first, second] = market.assets;
  const payoff = buildPayoff(contract);
  const deviation = Math.sqrt(covariance(first, first, 0, expiry));
  const loading = deviation > 0 ? (market.correlation * covariance(first, second, 0, expiry)) / deviation : 0;
  const rest = covariance(second, second, 0, expiry) - loading ** 2;
  const forwards = market.assets.map((asset) => asset.spot * growth(market, asset, 0, expiry));
  const given = (z) => {
    const spot = forwards[0] * Math.exp(deviation * (z - deviation / 2));
    const forward = forwards[1] * Math.exp(loading * (z - loading / 2));
    const amounts = [0, weights[0] * spot, strike, strike - weights[0] * spot];
    const kinks = [...new Set(amounts.map((amount) => Math.max(amount / weights[1], 0)))].sort((a, b) => a - b);
    let mean = intrinsic(payoff, [spot, 0]);
    let slope = 0;
    for (const [k, kink] of kinks.entries()) {
      const inside = [spot, (kink + (kinks[k + 1] ?? 3 * kink + 1)) / 2];
      const next = payoff.gain(inside) > 0 ? payoff.gainSlopes(inside)[1] : 0;
      mean += (next - slope) * blackCall(forward, kink, rest);
      slope = next;
    }
    return mean;
  };
  return Math.exp(-total(market.rate, 0, expiry)) * normalMean(given, deviation + Math.abs(loading));
}

/** With β = 0 the forward is a Brownian motion, absorbed at zero by its mirror image. */
function absorbedNormalCall(forward, strike, variance) {
  const deviation = Math.sqrt(variance);
  const bachelier = (d) => deviation * (d * normalCdf(d) + normalDensity(d));
  return bachelier((forward - strike) / deviation) - bachelier((-forward - strike) / deviation);
}

/** With β = ½ the forward ends as a Poisson number of exponential amounts. */
function squareRootCall(forward, strike, variance) {
  const size = variance / 2;
  const [count, level] = [forward / size, Math.max(strike, 1e-300) / size];
  let [logCountTerm, logLevelTerm, tail, sum] = [-count, -level, 0, 0];
  for (let n = 1; n < count + 12 * Math.sqrt(count) + 40; n++) {
    tail += Math.exp(logLevelTerm);
    logCountTerm += Math.log(count / n);
    logLevelTerm += Math.log(level / n);
    sum += Math.exp(logCountTerm) * (n * size * (tail + Math.exp(logLevelTerm)) - strike * tail);
  }
  return sum;
}

/** For β of 0 or ½. */
export function cev(job) {
  const { contract, market } = job;
  const [asset] = market.assets;
  const { beta, pivot } = asset.cev;
  const count = 2000;
  const step = contract.expiry / count;
  const rate = (time) =>
    (covariance(asset, asset, time - step / 2, time + step / 2) / step) *
    (pivot * growth(market, asset, time, contract.expiry)) ** (2 - 2 * beta);
  const variance = midpointRule(rate, 0, contract.expiry, count);
  return vanilla(job, (forward, strike) =>
    (beta === 0 ? absorbedNormalCall : squareRootCall)(forward, strike, variance),
  );
}

const add = ([a, b], [c, d]) => [a + c, b + d];
const subtract = ([a, b], [c, d]) => [a - c, b - d];
const multiply = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const scale = ([a, b], by) => [a * by, b * by];
const divide = (top, [c, d]) => scale(multiply(top, [c, -d]), 1 / (c * c + d * d));
const exp = ([a, b]) => scale([Math.cos(b), Math.sin(b)], Math.exp(a));
const log = ([a, b]) => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];

/** Lewis's integral of Heston's characteristic function. The asset's `vol` is a number. */
export function heston(job) {
  const { expiry } = job.contract;
  const { initial, mean, speed, volOfVol, correlation } = job.market.variance;
  const square = job.market.assets[0].vol ** 2;
  const xi = volOfVol * Math.sqrt(square);
  const logTransform = (u) => {
    const pull = [speed - (correlation[0] * xi) / 2, -correlation[0] * xi * u];
    const root = exp(scale(log(add(multiply(pull, pull), [xi * xi * (u * u + 0.25), 0])), 0.5));
    const gap = subtract(pull, root);
    const ratio = divide(gap, add(pull, root));
    const decay = exp(scale(root, -expiry));
    const damped = subtract([1, 0], multiply(ratio, decay));
    const ofMean = subtract(scale(gap, expiry), scale(log(divide(damped, subtract([1, 0], ratio))), 2));
    const ofInitial = multiply(gap, divide(subtract([1, 0], decay), damped));
    return scale(add(scale(ofMean, speed * mean), scale(ofInitial, initial)), square / xi ** 2);
  };
  return vanilla(job, (forward, strike) => {
    if (strike <= 0) return forward - strike;
    const term = (u) => exp(add(logTransform(u), [0, u * Math.log(forward / strike)]))[0] / (u * u + 0.25);
    const integral = midpointRule((s) => term(Math.sinh(s) / 2) * (Math.cosh(s) / 2), 0, 14, 20_000);
    return forward - (Math.sqrt(forward * strike) / Math.PI) * integral;
  });
}
