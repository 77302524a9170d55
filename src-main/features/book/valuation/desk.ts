/** From the engine's figures for one unit to a position's figures in desk units, by the table of measures. */
import type { Result } from '../../../../src-engine/index.ts';
import {
  CORRELATION_MOVE,
  figuresOf,
  NAME_MEASURES,
  POSITION_MEASURES,
  SPOT_MOVE,
  type HeldOption,
} from '../../../common/measures.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { MarketAsset } from '../../market/calibrations/api.ts';
import type { ShareTerms } from '../positions/api.ts';
import type { OptionValuation, PositionFigures } from './api.ts';
import type { ResolvedOption } from './resolve.ts';

type OptionFigures = NonNullable<OptionValuation['standardErrors']>;

export function shareFigures({ quantity }: ShareTerms, { name, spot }: MarketAsset): PositionFigures {
  const figure = ({ ofShares }: Pick<(typeof NAME_MEASURES)[number], 'ofShares'>) =>
    ofShares ? ofShares({ quantity, spot }) : 0;
  return { ...figuresOf(POSITION_MEASURES, figure), exposures: [{ name, ...figuresOf(NAME_MEASURES, figure) }] };
}

function withGreeks(result: Result): HeldOption['result'] {
  const { delta, gamma, theta, vega, rho, correlationRisk } = result;
  if (delta && gamma && vega && correlationRisk && theta !== undefined && rho !== undefined) {
    return { ...result, delta, gamma, theta, vega, rho, correlationRisk };
  }
  throw new ServiceError('internal', 'The method returned a price without its Greeks.');
}

function inDeskUnits(units: number, assets: readonly MarketAsset[], result: HeldOption['result']): OptionFigures {
  const spots = assets.map(({ spot }) => spot);
  const gammaMatrix = result.gamma.map((row, i) =>
    row.map((gamma, j) => units * gamma * spots[i] * spots[j] * SPOT_MOVE),
  );
  const correlationRiskMatrix = result.correlationRisk.map((row) => row.map((risk) => units * risk * CORRELATION_MOVE));
  const held = { units, spots, result, gammaMatrix, correlationRiskMatrix };
  const exposures = assets.map(({ name }, i) => ({
    name,
    ...figuresOf(NAME_MEASURES, (own) => own.ofOption(held, i)),
  }));
  const figures = { ...figuresOf(POSITION_MEASURES, (own) => own.ofOption(held, exposures)), exposures };
  return { figures, gammaMatrix, correlationRiskMatrix };
}

export function optionFigures(
  { terms, market: { assets } }: ResolvedOption,
  result: Result,
): OptionFigures & Pick<OptionValuation, 'standardErrors'> {
  const units = terms.quantity * terms.multiplier;
  const { greekErrors, errorEstimate } = result;
  const errors = greekErrors && { ...greekErrors, price: errorEstimate, errorEstimate };
  return {
    ...inDeskUnits(units, assets, withGreeks(result)),
    ...(errors && { standardErrors: inDeskUnits(Math.abs(units), assets, errors) }),
  };
}
