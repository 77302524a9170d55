/** A seeded market of shares and funds, and books of American options on it. No two options have the same terms. */
import { Random } from '../../../src-engine/math/random.ts';
import type { Leg, Market, MarketAsset, OptionTerms } from '../../../src-main/api.ts';
import { addDays } from '../../../src-main/dates.ts';

export const DATE = '2025-01-02';
export const [LISTED, BASKETS] = [1000, 50];
const [SHARES, FUNDS] = [40, 10];
/** Of the shares. The others pay nothing, and the funds a continuous yield. */
const PAYING_SHARES = 24;
const DAYS_TO_EXPIRY = [8, 15, 22, 43, 78, 106, 169, 260, 379, 743];
const QUARTER_DAYS = 91;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random.uniform();
const pick = <Item>(random: Random, items: Item[]): Item => items[Math.floor(between(random, 0, items.length))];
const rounded = (value: number): number => Number(value.toPrecision(5));

function assetAt(place: number, random: Random): MarketAsset {
  const spot = rounded(20 * 25 ** random.uniform());
  const [payout, firstDay] = [between(random, 0.005, 0.04), Math.ceil(between(random, 0, QUARTER_DAYS))];
  if (place >= SHARES) {
    return { name: `FUND${place}`, spot, yield: payout, vol: between(random, 0.15, 0.35), dividends: [] };
  }
  const dividends = Array.from({ length: place < PAYING_SHARES ? 9 : 0 }, (_, quarter) => ({
    exDate: addDays(DATE, firstDay + quarter * QUARTER_DAYS),
    amount: rounded((spot * payout) / 4),
  }));
  return { name: `SHARE${place}`, spot, yield: 0, vol: between(random, 0.18, 0.6), dividends };
}

/** The correlations are those of one common factor. */
export function benchMarket(): Market {
  const random = new Random(1);
  const assets = Array.from({ length: SHARES + FUNDS }, (_, place) => assetAt(place, random));
  const loadings = assets.map(() => between(random, 0.45, 0.85));
  const correlation = loadings.map((own, i) => loadings.map((other, j) => (i === j ? 1 : own * other)));
  return { rate: 0.045, assets, correlation };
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
function basketOption(random: Random, funds: MarketAsset[], size: number): OptionTerms {
  const shuffled = funds.map((fund) => ({ fund, rank: random.uniform() })).sort((a, b) => a.rank - b.rank);
  const legs = shuffled
    .slice(0, size)
    .map(({ fund }) => ({ name: fund.name, weight: rounded(between(random, 70, 130) / size / fund.spot) }));
  return optionOn(random, legs, between(random, 90, 110), Math.round(between(random, 60, 540)), 0.75);
}

/** `scale` times 1,000 listed options and 50 baskets of 2 to 5 funds, the baskets spread through the book. */
export function benchBook(seed: number, scale: number): OptionTerms[] {
  const random = new Random(2, seed);
  const { assets } = benchMarket();
  const period = 1 + LISTED / BASKETS;
  return Array.from({ length: Math.round(scale * (LISTED + BASKETS)) }, (_, row) =>
    (row + 1) % period === 0
      ? basketOption(random, assets.slice(SHARES), 2 + (((row + 1) / period) % 4))
      : listedOption(random, assets),
  );
}
