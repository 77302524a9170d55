/** Vega, rho and correlation risk: differences of two solves on one and the same grid. */
import type { Problem } from '../../job/problem.ts';
import { symmetricEigen } from '../../math/matrix.ts';
import { withVarianceFactor } from '../../models/correlation.ts';
import { spotsOf, type Model } from '../../models/model.ts';
import type { Bump } from '../bumps.ts';
import type { Progress } from '../method.ts';
import { solve } from './march.ts';
import { valuationPlan, type PlanOptions } from './plan.ts';
import { read, settle } from './reading.ts';

/** Each bump is large enough to span the grid's own ripples, and small enough for the value to be nearly quadratic. */
const VOL_BUMP = { share: 0.02, least: 1e-4 };
/** Over the option's life the rate's bump moves a forward by this share of a standard deviation, within limits. */
const RATE_BUMP = { share: 0.01, least: 1e-6, most: 1e-3 };
/** A correlation's bump is this share of the room that the matrix has to stay semi-definite, within limits. */
const CORRELATION_BUMP = { share: 0.05, least: 1e-4, most: 0.01 };
/** Next to the edge of the exercise region bumps are smaller by this factor, so as not to carry it across the spots. */
const NEAR_EDGE_SCALE = 0.125;

/** The market with the bumped figure moved by any amount, and the two amounts to compare. */
interface Pair {
  moved: (by: number) => Model;
  down: number;
  up: number;
}

function typicalVol({ model, expiry }: Problem, asset: number): number {
  const { vol } = model.assets[asset];
  return Math.sqrt(vol.times(vol).integral(0, expiry) / expiry);
}

function ratePair(problem: Problem, scale: number): Pair {
  const { model, expiry } = problem;
  const vol = Math.max(...model.assets.map((_, i) => typicalVol(problem, i)));
  const size = scale * Math.min(Math.max((RATE_BUMP.share * vol) / Math.sqrt(expiry), RATE_BUMP.least), RATE_BUMP.most);
  const moved = (by: number): Model => ({ ...model, rate: model.rate.shifted(by) });
  return { moved, down: -size, up: size };
}

/** A volatility that is zero throughout is moved up both times, so that both solves take the same scheme. */
function volPair(problem: Problem, index: number, scale: number): Pair {
  const { model } = problem;
  const asset = model.assets[index];
  const vol = typicalVol(problem, index);
  const up = scale * Math.max(VOL_BUMP.share * vol, VOL_BUMP.least);
  const moved = (by: number): Model => ({
    ...model,
    assets: model.assets.with(index, { ...asset, vol: asset.vol.shifted(by) }),
  });
  return { moved, down: Math.max(-up, VOL_BUMP.share * up - vol), up };
}

/** A matrix with no room is first drawn a little toward the identity, so that both of its bumps are possible. */
function correlationPair({ model }: Problem, [first, second]: [number, number], scale: number): Pair {
  const { correlation, variance } = model;
  const room = Math.min(
    ...symmetricEigen(variance ? withVarianceFactor(correlation, variance.correlation) : correlation).values,
  );
  const size = scale * Math.min(Math.max(CORRELATION_BUMP.share * room, CORRELATION_BUMP.least), CORRELATION_BUMP.most);
  const kept = room < size ? 1 - size : 1;
  const isPair = (i: number, j: number): boolean => Math.min(i, j) === first && Math.max(i, j) === second;
  const moved = (by: number): Model => ({
    ...model,
    correlation: correlation.map((row, i) =>
      row.map((entry, j) => (i === j ? 1 : kept * entry + (isPair(i, j) ? by : 0))),
    ),
    variance: variance && { ...variance, correlation: variance.correlation.map((entry) => kept * entry) },
  });
  return { moved, down: -size, up: size };
}

function pairFor(problem: Problem, bump: Bump, scale: number): Pair {
  if (bump.of === 'rate') return ratePair(problem, scale);
  return bump.of === 'vol' ? volPair(problem, bump.asset, scale) : correlationPair(problem, bump.pair, scale);
}

export function sensitivity(
  problem: Problem,
  bump: Bump,
  fineness: number,
  options: PlanOptions,
  progress: Progress,
): number {
  const { moved, down, up } = pairFor(problem, bump, options.zoomed ? NEAR_EDGE_SCALE : 1);
  const spots = spotsOf(problem.model);
  const plan = valuationPlan({ ...problem, model: moved((down + up) / 2) }, options);
  const [low, high] = [down, up].map((by, done) => {
    const bumped = { ...problem, model: moved(by) };
    const onTime = (time: number): void => progress((done + 1 - time / problem.expiry) / 2);
    return settle(bumped, read(solve(bumped, plan, fineness, { onTime }), spots), spots).price;
  });
  return (high - low) / (up - down);
}
