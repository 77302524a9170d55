/** From the engine's figures for one unit to a position's figures in desk units. */
import type { Greeks, Result } from '../../../../src-engine/index.ts';
import { DAYS_PER_YEAR } from '../../../common/dates.ts';
import { sum } from '../../../common/numbers.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { MarketAsset } from '../../market/calibrations/api.ts';
import type { ShareTerms } from '../positions/api.ts';
import type { OptionValuation, PositionFigures } from './api.ts';
import type { ResolvedOption } from './resolve.ts';

/** The moves that desk figures are quoted for. */
export const SPOT_MOVE = 0.01;
export const VOL_POINT = 0.01;
export const BASIS_POINT = 0.0001;
export const CORRELATION_MOVE = 0.01;

export const NO_RISK = { valueError: 0, deltaCash: 0, gamma: 0, vega: 0, theta: 0, rho: 0, correlationRisk: 0 };

type OptionFigures = NonNullable<OptionValuation['standardErrors']>;

export function shareFigures({ quantity }: ShareTerms, { name, spot }: MarketAsset): PositionFigures {
  const value = quantity * spot;
  const exposure = { name, spot, deltaShares: quantity, deltaCash: value, gamma: 0, crossGamma: 0, vega: 0 };
  return { ...NO_RISK, price: spot, value, deltaCash: value, exposures: [exposure] };
}

function greeksOf({ delta, gamma, theta, vega, rho, correlationRisk }: Result): Greeks {
  if (delta && gamma && vega && correlationRisk && theta !== undefined && rho !== undefined) {
    return { delta, gamma, theta, vega, rho, correlationRisk };
  }
  throw new ServiceError('internal', 'The method returned a price without its Greeks.');
}

function inDeskUnits(units: number, assets: readonly MarketAsset[], result: Result): OptionFigures {
  const greeks = greeksOf(result);
  const gammaMatrix = greeks.gamma.map((row, i) =>
    row.map((gamma, j) => units * gamma * assets[i].spot * assets[j].spot * SPOT_MOVE),
  );
  const correlationRiskMatrix = greeks.correlationRisk.map((row) => row.map((risk) => units * risk * CORRELATION_MOVE));
  const exposures = assets.map(({ name, spot }, i) => ({
    name,
    spot,
    deltaShares: units * greeks.delta[i],
    deltaCash: units * greeks.delta[i] * spot,
    gamma: gammaMatrix[i][i],
    crossGamma: sum(gammaMatrix[i].filter((_, j) => j !== i)),
    vega: units * greeks.vega[i] * VOL_POINT,
  }));
  const figures = {
    price: result.price,
    value: units * result.price,
    valueError: Math.abs(units) * result.errorEstimate,
    deltaCash: sum(exposures.map(({ deltaCash }) => deltaCash)),
    gamma: sum(gammaMatrix.flat()),
    vega: sum(exposures.map(({ vega }) => vega)),
    theta: (units * greeks.theta) / DAYS_PER_YEAR,
    rho: units * greeks.rho * BASIS_POINT,
    // The matrix holds each pair twice.
    correlationRisk: sum(correlationRiskMatrix.flat()) / 2,
    exposures,
  };
  return { figures, gammaMatrix, correlationRiskMatrix };
}

export function optionFigures(
  { terms, market: { assets } }: ResolvedOption,
  result: Result,
): OptionFigures & Pick<OptionValuation, 'standardErrors'> {
  const units = terms.quantity * terms.multiplier;
  const errors = result.greekErrors && { ...result, ...result.greekErrors, price: result.errorEstimate };
  return {
    ...inDeskUnits(units, assets, result),
    ...(errors && { standardErrors: inDeskUnits(Math.abs(units), assets, errors) }),
  };
}
