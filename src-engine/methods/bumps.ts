/** The moves of the market that give rho, vega and correlation risk, for methods that take them by differences. */
import type { Problem } from '../job/problem.ts';
import type { Greeks } from '../job/result.ts';
import { clamp } from '../math/clamp.ts';
import { symmetricEigen } from '../math/matrix.ts';
import { withVarianceFactor } from '../models/correlation.ts';
import { type Asset, type Model } from '../models/model.ts';
import { noGreeks } from './greeks.ts';

export type Bump = { of: 'rate' } | { of: 'vol'; asset: number } | { of: 'correlation'; pair: [number, number] };

/** The model with one figure moved, or every volatility at once. A curve moves in parallel. */
export function bumped(model: Model, bump: Bump | { of: 'vols' }, by: number): Model {
  const withVol = (asset: Asset): Asset => ({ ...asset, vol: asset.vol.shifted(by) });
  switch (bump.of) {
    case 'rate':
      return { ...model, rate: model.rate.shifted(by) };
    case 'vol':
      return { ...model, assets: model.assets.with(bump.asset, withVol(model.assets[bump.asset])) };
    case 'vols':
      return { ...model, assets: model.assets.map(withVol) };
    case 'correlation': {
      const isPair = (i: number, j: number): boolean => i !== j && bump.pair.includes(i) && bump.pair.includes(j);
      return {
        ...model,
        correlation: model.correlation.map((row, i) => row.map((own, j) => (isPair(i, j) ? own + by : own))),
      };
    }
  }
}

export function bumpsFor({ assets }: Model): Bump[] {
  const pairs = assets.flatMap((_, i) => assets.slice(0, i).map((_, j): Bump => ({ of: 'correlation', pair: [j, i] })));
  return [{ of: 'rate' }, ...assets.map((_, asset): Bump => ({ of: 'vol', asset })), ...pairs];
}

/** Each bump is large enough to span the grid's own ripples, and small enough for the value to be nearly quadratic. */
const VOL_BUMP = { fraction: 0.02, least: 1e-4 };
/** Over the option's life the rate's bump moves a forward by this fraction of a standard deviation, within limits. */
const RATE_BUMP = { fraction: 0.01, least: 1e-6, most: 1e-3 };
/** A correlation's bump is this fraction of the room that the matrix has to stay semi-definite, within limits. */
const CORRELATION_BUMP = { fraction: 0.05, least: 1e-4, most: 0.01 };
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

function towardIdentity(model: Model, kept: number): Model {
  const { correlation, variance } = model;
  return {
    ...model,
    correlation: correlation.map((row, i) => row.map((entry, j) => (i === j ? 1 : kept * entry))),
    variance: variance && { ...variance, correlation: variance.correlation.map((entry) => kept * entry) },
  };
}

/** The bumps of the methods that solve again on a grid. */
export function bumpedModels(problem: Problem, bump: Bump, isNearEdge: boolean): Pair {
  const { model, expiry } = problem;
  const scale = isNearEdge ? NEAR_EDGE_SCALE : 1;
  const pair = (base: Model, up: number, down = -up): Pair => ({ moved: (by) => bumped(base, bump, by), down, up });
  switch (bump.of) {
    case 'rate': {
      const vol = Math.max(...model.assets.map((_, i) => typicalVol(problem, i)));
      return pair(model, scale * clamp((RATE_BUMP.fraction * vol) / Math.sqrt(expiry), RATE_BUMP));
    }
    case 'vol': {
      // A volatility that is zero throughout is moved up both times, so that both solves take the same scheme.
      const vol = typicalVol(problem, bump.asset);
      const up = scale * Math.max(VOL_BUMP.fraction * vol, VOL_BUMP.least);
      return pair(model, up, Math.max(-up, VOL_BUMP.fraction * up - vol));
    }
    case 'correlation': {
      // A matrix with no room is first drawn a little toward the identity, so that both of its bumps are possible.
      const { correlation, variance } = model;
      const whole = variance ? withVarianceFactor(correlation, variance.correlation) : correlation;
      const room = Math.min(...symmetricEigen(whole).values);
      const size = scale * clamp(CORRELATION_BUMP.fraction * room, CORRELATION_BUMP);
      return pair(towardIdentity(model, room < size ? 1 - size : 1), size);
    }
  }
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
