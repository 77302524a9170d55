/** The Greeks that need no method. */
import type { Problem } from '../job/problem.ts';
import type { Greeks } from '../job/result.ts';
import { dot, zeroMatrix, zeros } from '../math/matrix.ts';
import { spotsOf } from '../models/model.ts';
import type { Payoff } from '../payoffs/payoff.ts';

export function noGreeks(size: number): Greeks {
  return {
    delta: zeros(size),
    gamma: zeroMatrix(size),
    theta: 0,
    vega: zeros(size),
    rho: 0,
    correlationRisk: zeroMatrix(size),
  };
}

/** An option that is exercised today has the payoff's delta, and nothing else. */
export function exercisedGreeks(payoff: Payoff, spots: ArrayLike<number>): Greeks {
  return { ...noGreeks(payoff.weights.length), delta: payoff.gainSlopes(spots) };
}

/** From the pricing equation, where the option is held: θ = r·V − Σ (r − qᵢ)SᵢΔᵢ − ½ Σ ρᵢⱼσᵢσⱼSᵢSⱼΓᵢⱼ. */
export function thetaOf(
  { model }: Problem,
  { price, delta, gamma }: { price: number } & Pick<Greeks, 'delta' | 'gamma'>,
): number {
  const rate = model.rate.at(0);
  const spots = spotsOf(model);
  const deviations = model.assets.map(
    ({ vol, skew, spot }) => spot * vol.at(0) * Math.exp(skew?.log().at(0, Math.log(spot)) ?? 0),
  );
  return model.assets.reduce((theta, asset, i) => {
    const spread = dot(
      gamma[i],
      deviations.map((own, j) => own * model.correlation[i][j]),
    );
    return theta - (rate - asset.yield.at(0)) * spots[i] * delta[i] - (deviations[i] * spread) / 2;
  }, rate * price);
}
