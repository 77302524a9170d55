/**
 * A payoff has a kink where its level meets the strike, and where two rivals of a min or a max tie. Diffusion across a
 * kink rounds it off. Where next to nothing diffuses across it, as between like assets at a correlation of 1, the value
 * keeps the kink: it has no gamma there, and its vega and correlation risk depend on the size of the move.
 */
import type { Problem } from '../job/problem.ts';
import { dot } from '../math/matrix.ts';
import { dividendTimes, spotsOf } from '../models/model.ts';
import type { Kink } from '../payoffs/payoff.ts';

/** A kink is sharp if the deviation across it is below this fraction of its assets' own: like assets above ρ = 0.9975. */
const SHARP = 0.07;
/** It is also sharp if that deviation is below this fraction of the notional, which no grid resolves. */
const LEAST_DEVIATION = 1e-5;
/** The fraction of a deviation by which a method moves a volatility, and so blurs even an exact kink. */
const BLUR = 0.02;
/** A kink is felt within this many of its blurred deviations. */
const REACH = 4;
/** Of the notional: a kink with no volatility at all is felt within this distance. */
const LEAST_REACH = 1e-4;

/** The expiry, and the single moments before it at which the payoff may be taken: dates, and the eves of dividends. */
function horizonsOf({ exercise, expiry, model }: Problem): { time: number; eve: boolean }[] {
  const dates = exercise.style === 'bermudan' ? exercise.times.filter((time) => time > 0) : [];
  const eves = exercise.style === 'american' ? dividendTimes(model) : [];
  return [...[expiry, ...dates].map((time) => ({ time, eve: false })), ...eves.map((time) => ({ time, eve: true }))];
}

function meetsSharpKink(problem: Problem, horizon: number, eve: boolean): boolean {
  const { model, notional } = problem;
  const { assets, rate, correlation, variance } = model;
  const forwards = assets.map(({ spot, dividends, yield: own }) => {
    const growth = (from: number): number => Math.exp(rate.integral(from, horizon) - own.integral(from, horizon));
    const paid = dividends.filter(({ time }) => time < horizon || (time === horizon && !eve));
    return paid.reduce((rest, { time, amount }) => rest - amount * growth(time), spot * growth(0));
  });
  const factor = variance ? Math.max(variance.initial, variance.mean) : 1;
  const sizes = assets.map(({ skew, spot }, i) => forwards[i] * (skew?.(0, spot) ?? 1));
  const covariance = (i: number, j: number): number =>
    factor * sizes[i] * sizes[j] * correlation[i][j] * assets[i].vol.times(assets[j].vol).integral(0, horizon);
  const isFelt = ({ amounts, cash }: Kink): boolean => {
    const involved = [...amounts.keys()].filter((i) => amounts[i] !== 0);
    const terms = involved.flatMap((i) => involved.map((j) => amounts[i] * amounts[j] * covariance(i, j)));
    const across = Math.sqrt(
      Math.max(
        terms.reduce((sum, term) => sum + term, 0),
        0,
      ),
    );
    const own = Math.sqrt(Math.max(...involved.map((i) => amounts[i] ** 2 * covariance(i, i))));
    const reach = Math.max(REACH * Math.hypot(across, BLUR * own), LEAST_REACH * notional);
    return (
      across <= Math.max(SHARP * own, LEAST_DEVIATION * notional) && Math.abs(dot(amounts, forwards) - cash) <= reach
    );
  };
  return problem.payoff.kinks().some(isFelt);
}

/** A warning if the forwards lie on a kink that stays sharp. */
export function kinkWarnings(problem: Problem): string[] {
  if (!horizonsOf(problem).some(({ time, eve }) => meetsSharpKink(problem, time, eve))) return [];
  return [
    'The spots are on or next to a kink of the payoff that almost no volatility rounds off, so gamma, vega and correlation risk hold only for very small moves, if at all, and are rough.',
  ];
}

/** For an option that is exercised today: a warning if two assets tie for the lead of its min or max. */
export function tieWarnings({ payoff, model, notional }: Problem): string[] {
  if (payoff.shape.form !== 'extreme') return [];
  const spots = spotsOf(model);
  const level = payoff.level(spots);
  const leaders = spots.filter((spot, i) => Math.abs(payoff.weights[i] * spot - level) <= LEAST_REACH * notional);
  if (leaders.length < 2) return [];
  return [
    'Two assets tie on a kink of the payoff, so their deltas differ for a rise and a fall, and gamma and vega hold for no move across it.',
  ];
}
