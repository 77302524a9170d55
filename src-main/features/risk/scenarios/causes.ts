/**
 * Why an option's value differs between two markets and dates, by the Greeks that it had in the first:
 *
 *   ΔV ≈ Σ Δᵢ δSᵢ + ½ Σ Γᵢⱼ δSᵢ δSⱼ + Σ vegaᵢ δσᵢ + Σ (∂V/∂ρᵢⱼ) δρᵢⱼ + rho δr + theta δt + higher order.
 *
 * The higher order (vanna, volga, charm and the like) is what the trapezium rule adds: half the change of each first
 * derivative from the first market to the second, times its move, less the gamma terms already counted. The rule's end
 * correction, a sixth of the fall in those gamma terms, makes it exact to the fourth order in the spots.
 *
 * δS leaves out the drops for dividends paid in between, since an option's value does not jump when one is paid. Vega
 * and rho are for parallel moves. Any other change of a curve or a model has no Greek, nor has a change of the yields or
 * the dividends: its effect is found by making that one change in the first market and revaluing.
 */
import { isDeepStrictEqual } from 'node:util';
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { BASIS_POINT, CORRELATION_MOVE, SPOT_MOVE, VOL_POINT } from '../../../common/measures.ts';
import { sum } from '../../../common/numbers.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { OptionTerms } from '../../book/positions/api.ts';
import { dividendsPaid, exDatesBetween } from '../../book/valuation/dividends.ts';
import { jobOn } from '../../book/valuation/resolve.ts';
import type { Market, MarketAsset, TermStructure } from '../../market/calibrations/api.ts';
import { stepOn } from '../../market/calibrations/curves.ts';
import type { ValuedScenarioRow } from './api.ts';
import type { Causes } from './profit-api.ts';

/** Steps of a curve that moved alike differ by no more than this rounding. */
const ROUNDING = 1e-12;

/** `market` holds the option's legs, in their order. */
export interface Moment {
  market: Market;
  date: IsoDate;
}

export interface Change {
  terms: OptionTerms;
  /** The option's figures at `from`, and at `to`, where its quantity may differ. */
  opening: ValuedScenarioRow;
  closing: ValuedScenarioRow;
  from: Moment;
  to: Moment;
}

/** A curve's move is undefined unless it is parallel. */
interface Moves {
  spots: number[];
  vols: number[] | undefined;
  correlations: number[][];
  rate: number | undefined;
}

/** The cash dividends of one share between the moments, as the earlier one knew them; negative going back in time. */
export function paidBetween(from: Moment, to: Moment, asset: number): number {
  if (to.date < from.date) return -paidBetween(to, from, asset);
  return dividendsPaid(from.market.assets[asset], from.date, to.date);
}

function parallelMove({ terms, from }: Change, before: TermStructure, after: TermStructure): number | undefined {
  const knots = [before, after].flatMap((curve) => (typeof curve === 'number' ? [] : curve.map(({ until }) => until)));
  const days = [...knots.filter((day) => day > from.date && day < terms.expiry), terms.expiry];
  const moves = days.map((day) => stepOn(day, after) - stepOn(day, before));
  return moves.every((move) => Math.abs(move - moves[0]) <= ROUNDING) ? moves[0] : undefined;
}

function movesOf(change: Change): Moves {
  const { from, to } = change;
  const [before, after] = [from.market, to.market];
  const modelsOf = ({ assets, variance }: Market) => [variance, assets.map(({ model }) => model)];
  const vols = before.assets.map(({ vol }, i) => parallelMove(change, vol, after.assets[i].vol));
  return {
    spots: before.assets.map(({ spot }, i) => after.assets[i].spot + paidBetween(from, to, i) - spot),
    vols:
      vols.every((move) => move !== undefined) && isDeepStrictEqual(modelsOf(before), modelsOf(after))
        ? vols
        : undefined,
    correlations: before.correlation.map((row, i) => row.map((entry, j) => after.correlation[i][j] - entry)),
    rate: parallelMove(change, before.rate, after.rate),
  };
}

function firstOrder({ figures, correlationRiskMatrix }: ValuedScenarioRow, moves: Moves) {
  const pairs = correlationRiskMatrix.flatMap((row, i) =>
    row.slice(0, i).map((risk, j) => risk * moves.correlations[i][j]),
  );
  return {
    delta: sum(figures.exposures.map(({ deltaShares }, i) => deltaShares * moves.spots[i])),
    vega: sum(figures.exposures.map(({ vega }, i) => vega * (moves.vols?.[i] ?? 0))) / VOL_POINT,
    correlation: sum(pairs) / CORRELATION_MOVE,
    rho: (figures.rho * (moves.rate ?? 0)) / BASIS_POINT,
  };
}

function gammaCauses(
  { figures, gammaMatrix }: ValuedScenarioRow,
  { spots }: Moves,
): Pick<Causes, 'gamma' | 'crossGamma'> {
  const returns = figures.exposures.map(({ spot }, i) => spots[i] / spot);
  const terms = gammaMatrix.map((row, i) => row.map((gamma, j) => (gamma * returns[i] * returns[j]) / (2 * SPOT_MOVE)));
  return {
    gamma: sum(terms.map((row, i) => row[i])),
    crossGamma: sum(terms.flatMap((row, i) => row.filter((_, j) => j !== i))),
  };
}

/** The days that the closing theta stands for: half of them, or those beyond an ex-date, where theta jumps. */
function closingDays({ from, to }: Change): number {
  const [early, late] = [from.date, to.date].sort();
  const jump = exDatesBetween(from.market, early, late).at(0);
  return jump ? daysBetween(jump, to.date) : daysBetween(from.date, to.date) / 2;
}

function greekCauses(change: Change, moves: Moves) {
  const { terms, opening, closing, from, to } = change;
  const scale = terms.quantity / closing.position.terms.quantity;
  const [first, last] = [opening, closing].map((row) => firstOrder(row, moves));
  const curvatures = gammaCauses(opening, moves);
  const total = (causes: Record<string, number>): number => sum(Object.values(causes));
  const trapezium = (scale * total(last) - total(first)) / 2 - total(curvatures);
  const endCorrection = (total(curvatures) - scale * total(gammaCauses(closing, moves))) / 6;
  const thetaDrift = (scale * closing.figures.theta - opening.figures.theta) * closingDays(change);
  const theta = opening.figures.theta * daysBetween(from.date, to.date);
  return { ...first, ...curvatures, theta, higherOrder: trapezium + endCorrection + thetaDrift };
}

function withAssets(
  { from, to }: Change,
  take: (before: MarketAsset, after: MarketAsset) => Partial<MarketAsset>,
): Market {
  return {
    ...from.market,
    assets: from.market.assets.map((asset, i) => ({ ...asset, ...take(asset, to.market.assets[i]) })),
  };
}

function withNewVols(change: Change): Market {
  return { ...withAssets(change, (_, { vol, model }) => ({ vol, model })), variance: change.to.market.variance };
}

function withNewYields(change: Change): Market {
  const [, late] = [change.from.date, change.to.date].sort();
  return withAssets(change, (before, after) => ({
    yield: after.yield,
    dividends: [
      ...before.dividends.filter(({ exDate }) => exDate <= late),
      ...after.dividends.filter(({ exDate }) => exDate > late),
    ],
  }));
}

export async function causesOf(
  valuer: Valuer,
  change: Change,
  { signal, lane }: ValueOptions,
): Promise<Partial<Causes>> {
  const { terms, from, to } = change;
  const effectOf = async (market: Market): Promise<number> => {
    if (isDeepStrictEqual(market, from.market)) return 0;
    const [before, after] = await Promise.all(
      [from.market, market].map((each) =>
        valuer.value({ ...jobOn(from.date, terms, each), outputs: [] }, { signal, lane }),
      ),
    );
    return terms.quantity * terms.multiplier * (after.price - before.price);
  };
  const moves = movesOf(change);
  return {
    ...greekCauses(change, moves),
    ...(moves.vols === undefined && { vega: await effectOf(withNewVols(change)) }),
    ...(moves.rate === undefined && { rho: await effectOf({ ...from.market, rate: to.market.rate }) }),
    yields: await effectOf(withNewYields(change)),
  };
}
