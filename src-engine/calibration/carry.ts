/**
 * What holding the asset costs and earns. With D(t) = exp(−∫r) and G(t) = exp(∫(r − q)), the deflated spot X = S/G
 * has no drift, and falls by amount/G at a cash dividend.
 */
import { Curve, type CurveInput } from '../models/curve.ts';
import type { Dividend } from '../models/model.ts';
import type { ChainAnalysis, Vanilla } from './types.ts';

export type CarryTerms = Pick<ChainAnalysis, 'exercise' | 'rate' | 'spot' | 'yield' | 'dividends'>;

export class Carry {
  readonly terms: CarryTerms;
  readonly spot: number;
  readonly american: boolean;
  private readonly rate: Curve;
  private readonly yield: Curve;

  constructor(terms: CarryTerms) {
    this.terms = terms;
    this.spot = terms.spot;
    this.american = terms.exercise === 'american';
    this.rate = Curve.from(terms.rate);
    this.yield = Curve.from(terms.yield);
  }

  discount(time: number): number {
    return Math.exp(-this.rate.integral(0, time));
  }

  growth(time: number): number {
    return Math.exp(this.rate.integral(0, time) - this.yield.integral(0, time));
  }

  /** The falls of X after `from` and up to `to`, in order. */
  drops(from: number, to: number): Dividend[] {
    return this.terms.dividends
      .filter(({ time }) => time > from && time <= to)
      .map(({ time, amount }) => ({ time, amount: amount / this.growth(time) }));
  }

  /** The mean of X. */
  deflatedForward(time: number): number {
    return this.drops(0, time).reduce((left, { amount }) => left - amount, this.spot);
  }

  forward(time: number): number {
    return this.growth(time) * this.deflatedForward(time);
  }

  /** Exercise gains nothing early unless what is received earns more than nothing, or what is paid earns less. */
  mayExerciseEarly({ right, expiry }: Vanilla): boolean {
    if (!this.american) return false;
    if (right === 'call' && this.drops(0, expiry).length > 0) return true;
    const [received, paid] = right === 'call' ? [this.yield, this.rate] : [this.rate, this.yield];
    const due = (curve: Curve): number[] => curve.values.filter((_, k) => k === 0 || curve.knots[k - 1] < expiry);
    return due(received).some((value) => value > 0) || due(paid).some((value) => value < 0);
  }
}

/** A value up to each expiry, and `beyond` after the last: one short period's value is too noisy to hold for ever. */
export function curveThrough(expiries: readonly { expiry: number }[], values: number[], beyond: number): CurveInput {
  const times = expiries.map(({ expiry }) => expiry);
  return { times: [...times, times[times.length - 1] + 1], values: [...values, beyond] };
}

export const signOf = ({ right }: Vanilla): number => (right === 'call' ? 1 : -1);

export const midOf = ({ bid, ask }: { bid: number; ask: number }): number => (bid + ask) / 2;

/** In order of expiry, and each in order of strike. */
export function byExpiry<Option extends Vanilla>(options: readonly Option[]): Option[][] {
  const groups: Option[][] = [];
  for (const option of options.toSorted((a, b) => a.expiry - b.expiry || a.strike - b.strike)) {
    const last = groups.at(-1);
    if (last?.[0].expiry === option.expiry) last.push(option);
    else groups.push([option]);
  }
  return groups;
}
