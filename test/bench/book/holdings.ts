/** A seeded market of shares and funds, and books of American options on it. No two options have the same terms. */
import { Random } from '../../../src-engine/math/random.ts';
import type { Leg, Market, MarketAsset, OptionTerms, TermStructure } from '../../../src-main/api.ts';
import { addDays } from '../../../src-main/common/dates.ts';
import { DAYS_BETWEEN_DIVIDENDS, drawing } from '../drawing.ts';
import { smiledVol, treasuryCurve, type Steps } from '../real-market.ts';

/** `real` has a Treasury curve, smiles on half its names, and its baskets on the shares that pay dividends. */
export type MarketKind = 'flat' | 'real';

export const DATE = '2025-01-02';
export const [LISTED, BASKETS] = [1000, 50];
const [SHARES, FUNDS] = [40, 10];
/** Of the shares. The others pay nothing, and the funds a continuous yield. */
const PAYING_SHARES = 24;
const DAYS_TO_EXPIRY = [8, 15, 22, 43, 78, 106, 169, 260, 379, 743];
const RATE = 0.045;
/** One smile in this many is as sharp as a fit to a chain. */
const SMILES_PER_SHARP = 5;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random.uniform();
const pick = <Item>(random: Random, items: Item[]): Item => items[Math.floor(between(random, 0, items.length))];
const rounded = (value: number): number => Number(value.toPrecision(5));

function assetAt(place: number, random: Random): MarketAsset {
  const spot = rounded(20 * 25 ** random.uniform());
  const [payout, firstDay] = [between(random, 0.005, 0.04), Math.ceil(between(random, 0, DAYS_BETWEEN_DIVIDENDS))];
  if (place >= SHARES) {
    return { name: `FUND${place}`, spot, yield: payout, vol: between(random, 0.15, 0.35), dividends: [] };
  }
  const dividends = Array.from({ length: place < PAYING_SHARES ? 9 : 0 }, (_, quarter) => ({
    exDate: addDays(DATE, firstDay + quarter * DAYS_BETWEEN_DIVIDENDS),
    amount: rounded((spot * payout) / 4),
  }));
  return { name: `SHARE${place}`, spot, yield: 0, vol: between(random, 0.18, 0.6), dividends };
}

const dated = (steps: Steps): TermStructure => steps.map(({ day, value }) => ({ until: addDays(DATE, day), value }));

/** Every other name gets a term structure of volatility and a smile. */
function withSmile(asset: MarketAsset, place: number): MarketAsset {
  if (place % 2 === 1 || typeof asset.vol !== 'number') return asset;
  const { vol, smile } = smiledVol(drawing(3, place), asset.spot, asset.vol, (place / 2) % SMILES_PER_SHARP === 0);
  return { ...asset, vol: dated(vol), model: { kind: 'localVol', origin: DATE, ...smile } };
}

/** The correlations are those of one common factor. */
export function benchMarket(kind: MarketKind): Market {
  const random = new Random(1);
  const assets = Array.from({ length: SHARES + FUNDS }, (_, place) => assetAt(place, random));
  const loadings = assets.map(() => between(random, 0.45, 0.85));
  const correlation = loadings.map((own, i) => loadings.map((other, j) => (i === j ? 1 : own * other)));
  if (kind === 'flat') return { rate: RATE, assets, correlation };
  return { rate: dated(treasuryCurve(drawing(4), RATE)), assets: assets.map(withSmile), correlation };
}

function optionOn(random: Random, legs: Leg[], strike: number, days: number, putShare: number): OptionTerms {
  return {
    kind: 'option',
    payoff: 'basket',
    right: random.uniform() < putShare ? 'put' : 'call',
    strike: rounded(strike),
    legs,
    expiry: addDays(DATE, days),
    exercise: 'american',
    quantity: pick(random, [-50, -20, -5, 1, 10, 25, 100]),
    multiplier: 100,
    method: 'auto',
    accuracy: 'standard',
  };
}

function listedOption(random: Random, assets: MarketAsset[]): OptionTerms {
  const { name, spot } = pick(random, assets);
  const days = pick(random, DAYS_TO_EXPIRY);
  const strike = spot * Math.exp(0.25 * Math.sqrt(days / 365) * random.normal());
  return optionOn(random, [{ name, weight: 1 }], strike, days, 0.5);
}

/** On a level near 100. */
function basketOption(random: Random, names: MarketAsset[], size: number): OptionTerms {
  const shuffled = names.map((asset) => ({ asset, rank: random.uniform() })).sort((a, b) => a.rank - b.rank);
  const legs = shuffled
    .slice(0, size)
    .map(({ asset }) => ({ name: asset.name, weight: rounded(between(random, 70, 130) / size / asset.spot) }));
  return optionOn(random, legs, between(random, 90, 110), Math.round(between(random, 60, 540)), 0.75);
}

/** `scale` times 1,000 listed options and 50 baskets of 2 to 5 names, the baskets spread through the book. */
export function benchBook(kind: MarketKind, seed: number, scale: number): OptionTerms[] {
  const random = new Random(2, seed);
  const { assets } = benchMarket(kind);
  const inBaskets = kind === 'flat' ? assets.slice(SHARES) : assets.slice(0, PAYING_SHARES);
  const period = 1 + LISTED / BASKETS;
  return Array.from({ length: Math.round(scale * (LISTED + BASKETS)) }, (_, row) =>
    (row + 1) % period === 0
      ? basketOption(random, inBaskets, 2 + (((row + 1) / period) % 4))
      : listedOption(random, assets),
  );
}
