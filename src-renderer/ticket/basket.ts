/** The arithmetic that makes a large basket quick to book. */
import { assetNamed } from '../../src-main/common/names.ts';
import { parseNumber, toDigits } from '../../src-main/common/numbers.ts';
import { PAYOFFS, type PayoffKind } from '../../src-main/common/payoffs.ts';
import type { MarketAsset } from '../service/types.ts';
import type { LegDraft } from './draft.ts';

type Quoted = Pick<MarketAsset, 'name' | 'spot'>;

/** Equal-value weights start the underlying at this level, like an index. */
export const BASE_LEVEL = 100;
const WEIGHT_DIGITS = 6;

/** Weight × spot; null until both are known. */
export function amountOf({ name, weight }: LegDraft, assets: Quoted[]): number | null {
  const [shares, asset] = [parseNumber(weight), assetNamed(assets, name)];
  return shares === null || !asset ? null : shares * asset.spot;
}

/** What the strike is compared with, at today's spots. */
export function levelOf(payoff: PayoffKind, legs: LegDraft[], assets: Quoted[]): number | null {
  const amounts = legs.map((leg) => amountOf(leg, assets)).filter((amount) => amount !== null);
  if (legs.length === 0 || amounts.length < legs.length) return null;
  return PAYOFFS[payoff].level(amounts);
}

/** Keeps each leg's sign. In a basket the long legs add up to the base level, and so do the short ones. */
export function equalValueLegs(payoff: PayoffKind, legs: LegDraft[], assets: Quoted[]): LegDraft[] {
  const signOf = (leg: LegDraft) => ((parseNumber(leg.weight) ?? 1) < 0 ? -1 : 1);
  return legs.map((leg) => {
    const spot = assetNamed(assets, leg.name)?.spot;
    if (spot === undefined) return leg;
    const sharing = PAYOFFS[payoff].isSum ? legs.filter((other) => signOf(other) === signOf(leg)).length : 1;
    const weight = (signOf(leg) * BASE_LEVEL) / sharing / spot;
    return { name: leg.name, weight: String(toDigits(weight, WEIGHT_DIGITS)) };
  });
}

/** To the cent, or finer where the level is small. */
export function atTheMoney(level: number): string {
  const decimals = Math.abs(level) < 1 ? 4 : 2;
  return String(Number(level.toFixed(decimals)));
}
