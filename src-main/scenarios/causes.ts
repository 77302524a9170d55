/**
 * Why an option's value differs between two markets and dates, by the Greeks that it had in the first:
 *
 *   ΔV ≈ Σ Δᵢ δSᵢ + ½ Σ Γᵢⱼ δSᵢ δSⱼ + Σ vegaᵢ δσᵢ + Σ (∂V/∂ρᵢⱼ) δρᵢⱼ + rho δr + theta δt.
 *
 * δS leaves out the drops for dividends paid in between, since an option's value does not jump when one is paid. Vega
 * and rho are for parallel moves. Any other change of a curve or a model has no Greek, nor has a change of the yields or
 * the dividends: its effect is found by making that one change in the first market and revaluing.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Causes, IsoDate, Market, MarketAsset, OptionTerms, TermStructure, ValuedScenarioRow } from '../api.ts';
import { BASIS_POINT, CORRELATION_MOVE, SPOT_MOVE, sum, VOL_POINT } from '../book/desk.ts';
import { jobOn } from '../book/resolve.ts';
import { daysBetween } from '../dates.ts';
import type { Valuer } from '../pool/valuer.ts';
import { dividendsPaid } from './passage.ts';

/** Steps of a curve that moved alike differ by no more than this rounding. */
const ROUNDING = 1e-12;

/** `market` holds the option's legs, in their order. */
export interface Moment {
  market: Market;
  date: IsoDate;
}

export interface Change {
  terms: OptionTerms;
  /** The option's figures at `from`. */
  opening: ValuedScenarioRow;
  from: Moment;
  to: Moment;
}

/** The cash dividends of one share between the moments, as the earlier one knew them; negative going back in time. */
export function paidBetween(from: Moment, to: Moment, asset: number): number {
  if (to.date < from.date) return -paidBetween(to, from, asset);
  return dividendsPaid(from.market.assets[asset], from.date, to.date);
}

/** A curve's value through the day that ends on `day`. */
export function stepOn(day: IsoDate, structure: TermStructure): number {
  if (typeof structure === 'number') return structure;
  return (structure.find(({ until }) => until >= day) ?? structure[structure.length - 1]).value;
}

/** How far a curve has moved over the option's life; undefined unless all of it moved alike. */
function parallelMove({ terms, from }: Change, before: TermStructure, after: TermStructure): number | undefined {
  const knots = [before, after].flatMap((curve) => (typeof curve === 'number' ? [] : curve.map(({ until }) => until)));
  const days = [...knots.filter((day) => day > from.date && day < terms.expiry), terms.expiry];
  const moves = days.map((day) => stepOn(day, after) - stepOn(day, before));
  return moves.every((move) => Math.abs(move - moves[0]) <= ROUNDING) ? moves[0] : undefined;
}

function spotCauses({ opening, from, to }: Change): Pick<Causes, 'delta' | 'gamma' | 'crossGamma'> {
  const moves = from.market.assets.map(
    ({ spot }, i) => (to.market.assets[i].spot + paidBetween(from, to, i) - spot) / spot,
  );
  const terms = opening.gammaMatrix.map((row, i) =>
    row.map((gamma, j) => (gamma * moves[i] * moves[j]) / (2 * SPOT_MOVE)),
  );
  return {
    delta: sum(opening.figures.exposures.map(({ deltaCash }, i) => deltaCash * moves[i])),
    gamma: sum(terms.map((row, i) => row[i])),
    crossGamma: sum(terms.flatMap((row, i) => row.filter((_, j) => j !== i))),
  };
}

function correlationCause({ opening, from, to }: Change): number {
  const moved = (i: number, j: number): number => to.market.correlation[i][j] - from.market.correlation[i][j];
  const pairs = opening.correlationRiskMatrix.flatMap((row, i) => row.slice(0, i).map((risk, j) => risk * moved(i, j)));
  return sum(pairs) / CORRELATION_MOVE;
}

/** The profit if the first market alone had been `market`. */
type Effect = (market: Market) => Promise<number>;

function withAssets(
  { from, to }: Change,
  change: (before: MarketAsset, after: MarketAsset) => Partial<MarketAsset>,
): Market {
  const assets = from.market.assets.map((asset, i) => ({ ...asset, ...change(asset, to.market.assets[i]) }));
  return { ...from.market, assets };
}

async function vegaCause(change: Change, effect: Effect): Promise<number> {
  const { opening, from, to } = change;
  const modelsOf = ({ assets, variance }: Market) => [variance, assets.map(({ model }) => model)];
  const moves = from.market.assets.map(({ vol }, i) => parallelMove(change, vol, to.market.assets[i].vol));
  if (moves.every((move) => move !== undefined) && isDeepStrictEqual(modelsOf(from.market), modelsOf(to.market))) {
    return sum(opening.figures.exposures.map(({ vega }, i) => vega * moves[i])) / VOL_POINT;
  }
  return effect({ ...withAssets(change, (_, { vol, model }) => ({ vol, model })), variance: to.market.variance });
}

async function rhoCause(change: Change, effect: Effect): Promise<number> {
  const { opening, from, to } = change;
  const move = parallelMove(change, from.market.rate, to.market.rate);
  return move === undefined
    ? effect({ ...from.market, rate: to.market.rate })
    : (opening.figures.rho * move) / BASIS_POINT;
}

function yieldCause(change: Change, effect: Effect): Promise<number> {
  const later = change.to.date > change.from.date ? change.to.date : change.from.date;
  return effect(
    withAssets(change, (before, after) => ({
      yield: after.yield,
      dividends: [
        ...before.dividends.filter(({ exDate }) => exDate <= later),
        ...after.dividends.filter(({ exDate }) => exDate > later),
      ],
    })),
  );
}

export async function causesOf(valuer: Valuer, change: Change, signal?: AbortSignal): Promise<Partial<Causes>> {
  const { terms, opening, from, to } = change;
  const effect: Effect = async (market) => {
    if (isDeepStrictEqual(market, from.market)) return 0;
    const [before, after] = await Promise.all(
      [from.market, market].map((each) => valuer.value({ ...jobOn(from.date, terms, each), outputs: [] }, { signal })),
    );
    return terms.quantity * terms.multiplier * (after.price - before.price);
  };
  return {
    ...spotCauses(change),
    vega: await vegaCause(change, effect),
    correlation: correlationCause(change),
    rho: await rhoCause(change, effect),
    yields: await yieldCause(change, effect),
    theta: opening.figures.theta * daysBetween(from.date, to.date),
  };
}
