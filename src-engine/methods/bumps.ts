/** The moves of the market that give rho, vega and correlation risk, for methods that take them by differences. */
import type { Problem } from '../job/problem.ts';
import type { Greeks } from '../job/result.ts';
import { symmetricEigen } from '../math/matrix.ts';
import { withVarianceFactor } from '../models/correlation.ts';
import type { Model } from '../models/model.ts';
import { noGreeks } from './greeks.ts';

export type Bump = { of: 'rate' } | { of: 'vol'; asset: number } | { of: 'correlation'; pair: [number, number] };

export function bumpsFor({ assets }: Model): Bump[] {
  const pairs = assets.flatMap((_, i) => assets.slice(0, i).map((_, j): Bump => ({ of: 'correlation', pair: [j, i] })));
  return [{ of: 'rate' }, ...assets.map((_, asset): Bump => ({ of: 'vol', asset })), ...pairs];
}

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

export function bumpedModels(problem: Problem, bump: Bump, isNearEdge: boolean): Pair {
  const scale = isNearEdge ? NEAR_EDGE_SCALE : 1;
  if (bump.of === 'rate') return ratePair(problem, scale);
  return bump.of === 'vol' ? volPair(problem, bump.asset, scale) : correlationPair(problem, bump.pair, scale);
}

/** `risks` are the sensitivities to the model's bumps, in order; an exercised option has none. */
export function withRisks(
  model: Model,
  spotGreeks: Pick<Greeks, 'delta' | 'gamma' | 'theta'>,
  risks: number[],
): Greeks {
  const { delta, gamma, theta } = spotGreeks;
  const greeks = { ...noGreeks(delta.length), delta, gamma, theta };
  for (const [index, bump] of bumpsFor(model).slice(0, risks.length).entries()) {
    if (bump.of === 'rate') greeks.rho = risks[index];
    else if (bump.of === 'vol') greeks.vega[bump.asset] = risks[index];
    else {
      const [i, j] = bump.pair;
      greeks.correlationRisk[i][j] = greeks.correlationRisk[j][i] = risks[index];
    }
  }
  return greeks;
}
