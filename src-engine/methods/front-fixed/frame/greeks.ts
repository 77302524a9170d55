/** Theta from the pricing equation; vega, rho and correlation risk from two bumped solves on the same grids. */
import { EngineError } from '../../../errors.ts';
import type { Problem } from '../../../job/problem.ts';
import { dot, symmetricEigen } from '../../../math/matrix.ts';
import { spotsOf, type Model } from '../../../models/model.ts';
import type { Progress } from '../../method.ts';
import type { Bump } from '../../bumps.ts';
import { buildBasket, type Basket } from './basket.ts';
import { isSettled } from './ladder.ts';
import { Reading, type SpotGreeks } from './reading.ts';
import type { Scheme, Setup, Solution } from './scheme.ts';

/** θ = r·V − Σ (r − qᵢ)SᵢΔᵢ − ½ Σ cᵢⱼSᵢSⱼΓᵢⱼ, where the option is held. */
export function thetaOf({ model }: Problem, { price, delta, gamma }: SpotGreeks): number {
  const rate = model.rate.at(0);
  const moves = model.assets.map(({ spot, vol, skew }) => spot * vol.at(0) * (skew?.(0, spot) ?? 1));
  return model.assets.reduce((theta, asset, i) => {
    const covariances = moves.map((move, j) => moves[i] * model.correlation[i][j] * move);
    return theta - (rate - asset.yield.at(0)) * asset.spot * delta[i] - dot(covariances, gamma[i]) / 2;
  }, rate * price);
}

/** A bump moves the deviation of the basket, or its forward, by about this share of that deviation. */
const BUMP = 0.01;
/** A rate, or a correlation's distance from a singular matrix, moves by at most this share of itself. */
const MOST_SHARE = 0.05;
const LEAST_BUMP = 1e-4;
const MOST_RATE_BUMP = 1e-3;
/** Nearer the boundary than this many deviations, a bump could carry it across the spots. */
const NEAR_BOUNDARY = 0.15;

interface Bumped {
  size: number;
  moved: (by: number) => Model;
}

/** The boundary's limit is in proportion to the rate, so a small rate needs a bump that is small against the margin. */
function rateBump({ basket, layout }: Setup, margin: number): Bumped {
  const { model, expiry } = basket.problem;
  const least = layout.hasBoundary ? Math.min(...model.rate.values.filter(Boolean).map(Math.abs)) : Infinity;
  const share = Math.min(MOST_SHARE, Math.max(margin, NEAR_BOUNDARY * layout.deviation));
  return {
    size: Math.min((BUMP * layout.deviation) / expiry, (share * least) / 2, MOST_RATE_BUMP),
    moved: (by) => ({ ...model, rate: model.rate.shifted(by) }),
  };
}

function volBump({ problem: { model } }: Basket, index: number): Bumped {
  const asset = model.assets[index];
  return {
    size: Math.max(BUMP * Math.max(...asset.vol.values), LEAST_BUMP),
    moved: (by) => ({ ...model, assets: model.assets.with(index, { ...asset, vol: asset.vol.shifted(by) }) }),
  };
}

/** The equation's coefficients are linear in a correlation, so a bump may step just past a singular matrix. */
function correlationBump({ problem: { model } }: Basket, [first, second]: [number, number]): Bumped {
  const room = Math.min(...symmetricEigen(model.correlation).values);
  const shifted = (row: number[], other: number, by: number): number[] => row.with(other, row[other] + by);
  return {
    size: Math.max(Math.min(BUMP, MOST_SHARE * room), LEAST_BUMP),
    moved: (by) => ({
      ...model,
      correlation: model.correlation
        .with(first, shifted(model.correlation[first], second, by))
        .with(second, shifted(model.correlation[second], first, by)),
    }),
  };
}

function bumpedBy(setup: Setup, bump: Bump, margin: number): Bumped {
  if (bump.of === 'rate') return rateBump(setup, margin);
  return bump.of === 'vol' ? volBump(setup.basket, bump.asset) : correlationBump(setup.basket, bump.pair);
}

/**
 * The difference of two prices, for spots that a bump could carry across the boundary. The spots are made to follow
 * it at the same margin, and their move is taken out again by the time value's slope.
 */
function differenceAtMargin(pair: Reading<Solution>[], margin: number): number {
  const { problem, side } = pair[0].setup.basket;
  const today = spotsOf(problem.model);
  const [low, high] = pair.map((reading) => {
    const move = side * (margin - reading.margin(0, today));
    const spots = today.map((spot) => spot * Math.exp(move));
    const { price, delta } = reading.at(spots);
    const slope = dot(delta, spots) - dot(problem.payoff.gainSlopes(spots), spots);
    return { move, timeValue: price - problem.payoff.gain(spots), slope };
  });
  return high.timeValue - low.timeValue - ((high.slope + low.slope) / 2) * (high.move - low.move);
}

/** `margin` is today's distance from the boundary. */
export function sensitivity<Own extends Solution>(
  scheme: Scheme<Own>,
  setup: Setup,
  bump: Bump,
  margin: number,
  progress: Progress,
): number {
  const { problem } = setup.basket;
  const { size, moved } = bumpedBy(setup, bump, margin);
  const pair = [-size, size].map((by, done) => {
    const bumped = { ...setup, basket: buildBasket({ ...problem, model: moved(by) }) };
    const solution = scheme.solve(bumped, (share) => progress((done + share) / 2));
    return new Reading(scheme, bumped, solution);
  });
  if (!pair.every(isSettled)) {
    throw new EngineError('not-converged', `the boundary would not settle after a bump of the ${bump.of}`);
  }
  if (margin < NEAR_BOUNDARY * setup.layout.deviation) return differenceAtMargin(pair, margin) / (2 * size);
  const [low, high] = pair.map((reading) => reading.at(spotsOf(problem.model)).price);
  return (high - low) / (2 * size);
}
