/** The moves of the market that give rho, vega and correlation risk, for methods that take them by differences. */
import type { Greeks } from '../job/result.ts';
import type { Model } from '../models/model.ts';
import { noGreeks } from './greeks.ts';

export type Bump = { of: 'rate' } | { of: 'vol'; asset: number } | { of: 'correlation'; pair: [number, number] };

export function bumpsFor({ assets }: Model): Bump[] {
  const pairs = assets.flatMap((_, i) => assets.slice(0, i).map((_, j): Bump => ({ of: 'correlation', pair: [j, i] })));
  return [{ of: 'rate' }, ...assets.map((_, asset): Bump => ({ of: 'vol', asset })), ...pairs];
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
