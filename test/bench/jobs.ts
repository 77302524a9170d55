/** Seeded jobs such as a desk holds. No two share a parameter, so no cache can help. */
import { readFileSync } from 'node:fs';
import type { JobInput } from '../../src-engine/index.ts';
import { dot } from '../../src-engine/math/matrix.ts';
import { DAYS_A_YEAR, DAYS_BETWEEN_DIVIDENDS, drawing, type Between } from './drawing.ts';

/** Keeps the kinds of job on streams of their own. */
export const STREAMS = { basket: 1, vanilla: 2, dividend: 3, real: 4 };

/** As many short lives as long ones, in whole days. */
const daysBetween = (between: Between, least: number, most: number): number =>
  Math.round(least * (most / least) ** between(0, 1));

/** A market factor, three sectors of either sign, and each name's own risk: pairs from about −0.1 to 0.8. */
function correlations(between: Between, size: number): number[][] {
  const loadings = Array.from({ length: size }, () => [
    between(0.3, 0.8),
    ...Array.from({ length: 3 }, () => between(-0.34, 0.34)),
  ]);
  return loadings.map((first, i) => loadings.map((second, j) => (i === j ? 1 : dot(first, second))));
}

/** Of every four, two are puts on a basket, one is a call, and one is a put on a spread. The long side is worth 100. */
export function basketJob(size: number, index: number): JobInput {
  const between = drawing(STREAMS.basket, size, index);
  const assets = Array.from({ length: size }, () => ({
    spot: between(40, 160),
    yield: between(0, 0.06),
    vol: between(0.15, 0.5),
  }));
  const shorts = index % 4 === 3 ? Math.floor(size / 2) : 0;
  const sizes = assets.map(() => between(0.5, 1.5));
  const sum = (part: number[]): number => part.reduce((total, each) => total + each, 0);
  const [long, short] = [100 / sum(sizes.slice(shorts)), -between(60, 90) / sum(sizes.slice(0, shorts))];
  const amounts = sizes.map((own, i) => own * (i < shorts ? short : long));
  return {
    contract: {
      payoff: 'basket',
      right: index % 4 === 1 ? 'call' : 'put',
      strike: sum(amounts) + between(-10, 10),
      weights: amounts.map((amount, i) => amount / assets[i].spot),
      expiry: daysBetween(between, 60, 730) / DAYS_A_YEAR,
    },
    market: { rate: between(0.02, 0.06), assets, correlation: correlations(between, size) },
  };
}

function listed(index: number, days: number): JobInput['contract'] {
  return { payoff: 'basket', right: index % 2 ? 'call' : 'put', strike: 100, weights: [1], expiry: days / DAYS_A_YEAR };
}

/** Puts and calls struck at 100, from a week to three years, from far in the money to far out. */
export function vanillaJob(index: number): JobInput {
  const between = drawing(STREAMS.vanilla, index);
  const asset = { spot: between(60, 150), yield: between(0, 0.12), vol: between(0.1, 0.6) };
  return {
    contract: listed(index, daysBetween(between, 7, 1095)),
    market: { rate: between(0.005, 0.1), assets: [asset] },
  };
}

/** From the day `first` until before the day `end`. */
export function quarterlyDividends(first: number, end: number, perYear: number): { time: number; amount: number }[] {
  return Array.from({ length: Math.ceil((end - first) / DAYS_BETWEEN_DIVIDENDS) }, (_, k) => ({
    time: (first + k * DAYS_BETWEEN_DIVIDENDS) / DAYS_A_YEAR,
    amount: perYear / 4,
  }));
}

/** Puts and calls struck at 100, from a month to two years, on a stock that pays 1% to 5% a year by the quarter. */
export function dividendJob(index: number): JobInput {
  const between = drawing(STREAMS.dividend, index);
  const days = daysBetween(between, 30, 730);
  const first = Math.floor(between(1, Math.min(days, DAYS_BETWEEN_DIVIDENDS)));
  const [spot, payout] = [between(85, 115), between(0.01, 0.05)];
  const dividends = quarterlyDividends(first, days, spot * payout);
  const asset = { spot, yield: 0, vol: between(0.15, 0.5), dividends };
  return { contract: listed(index, days), market: { rate: between(0.02, 0.06), assets: [asset] } };
}

export const series = (count: number, job: (index: number) => JobInput): JobInput[] =>
  Array.from({ length: count }, (_, index) => job(index));

export interface Case {
  name: string;
  job: JobInput;
  expect: { price: { value: number; within: number } };
}

/** The engine's cases of linear payoffs, whose prices come from other methods. */
export function referenceCase(name: string): Case {
  const found = ['core', 'many']
    .map((file) => readFileSync(new URL(`../engine/cases/${file}.json`, import.meta.url), 'utf8'))
    .flatMap((text) => JSON.parse(text) as Case[])
    .find((entry) => entry.name === name);
  if (!found) throw new Error(`there is no reference case "${name}"`);
  return { ...found, job: { ...found.job, outputs: [] } };
}
