/**
 * What happens while days pass. The spots stand still, but for dropping by each cash dividend on its ex-date. An option
 * is held unless holding would forfeit something: an American is exercised on the eve of an ex-date, and a Bermudan on
 * one of its dates, if the payoff is then worth as much as the option. One that expires pays its intrinsic value.
 */
import { buildPayoff, intrinsic, revalue, type Progress, type SpotPrice } from '../../../../src-engine/index.ts';
import { addDays, type IsoDate } from '../../../common/dates.ts';
import type { OptionTerms } from '../../book/positions/api.ts';
import { exDatesBetween, marketAfter, spotAfter } from '../../book/valuation/dividends.ts';
import { jobOn } from '../../book/valuation/resolve.ts';
import type { Market } from '../../market/calibrations/api.ts';
import type { Settlement } from './api.ts';

/** An option in the exercise region is worth its payoff but for this much rounding. */
const ROUNDING = 1e-12;

/** An option from one day's close to another's. `market` holds its legs' assets, as they are on the first day. */
export interface Passage {
  terms: OptionTerms;
  market: Market;
  from: IsoDate;
  to: IsoDate;
}

export interface Ending extends Settlement, SpotPrice {}

/** A day on which the holder may exercise, and the day whose value of the option that is weighed against. */
interface Chance {
  date: IsoDate;
  heldOn: IsoDate;
}

export function chancesIn({ terms: { exercise, expiry }, market, from, to }: Passage): Chance[] {
  if (exercise === 'european') return [];
  const last = expiry < to ? expiry : to;
  if (exercise !== 'american') {
    const dates = exercise.filter((date) => date >= from && date < last);
    return [...new Set(dates)].sort().map((date) => ({ date, heldOn: date }));
  }
  return exDatesBetween(market, from, last).map((exDate) => ({ date: addDays(exDate, -1), heldOn: exDate }));
}

function spotsOn({ market, from }: Passage, day: IsoDate, start: readonly number[]): number[] {
  return market.assets.map((asset, i) => spotAfter(asset, from, day, start[i]));
}

function payoffOn(passage: Passage, day: IsoDate, start: readonly number[]): number {
  const { payoff, right, strike, legs } = passage.terms;
  const contract = { payoff, right, strike, weights: legs.map(({ weight }) => weight) };
  return intrinsic(buildPayoff(contract), spotsOn(passage, day, start));
}

function pricesOn(passage: Passage, day: IsoDate, starts: number[][], progress?: Progress): SpotPrice[] {
  if (starts.length === 0) return [];
  const { terms, market, from } = passage;
  const spots = starts.map((start) => spotsOn(passage, day, start));
  return revalue(jobOn(day, terms, marketAfter(market, from, day)), spots, progress);
}

/** How the option ends from each of the starting spots; null where it is still held. It solves only at a chance. */
function endingsOf(passage: Passage, starts: number[][], progress?: Progress): (Ending | null)[] {
  const endings = starts.map((): Ending | null => null);
  for (const { date, heldOn } of chancesIn(passage)) {
    const payoffs = starts.map((start) => payoffOn(passage, date, start));
    const atStake = (k: number): number => payoffs[k] - (heldOn === date ? 0 : payoffOn(passage, heldOn, starts[k]));
    const open = [...starts.keys()].filter((k) => !endings[k] && atStake(k) > 0);
    const held = pricesOn(
      passage,
      heldOn,
      open.map((k) => starts[k]),
      () => progress?.(0),
    );
    for (const [place, k] of open.entries()) {
      if (held[place].price > payoffs[k] * (1 + ROUNDING)) continue;
      endings[k] = { kind: 'exercised', date, price: payoffs[k], errorEstimate: 0 };
    }
  }
  const { expiry } = passage.terms;
  if (expiry >= passage.to) return endings;
  return endings.map(
    (ending, k) =>
      ending ?? { kind: 'expired', date: expiry, price: payoffOn(passage, expiry, starts[k]), errorEstimate: 0 },
  );
}

/** How the option ends from the spots of the first day; null if it is still held. */
export function endingOf(passage: Passage, progress?: Progress): Ending | null {
  return endingsOf(passage, [passage.market.assets.map(({ spot }) => spot)], progress)[0];
}

/** What one option is worth on the last day, or has paid by then, from each of the starting spots. */
export function worthAfter(passage: Passage, starts: number[][], progress?: Progress): SpotPrice[] {
  const endings = endingsOf(passage, starts, progress);
  const alive = starts.filter((_, k) => !endings[k]);
  const held = pricesOn(passage, passage.to, alive, progress);
  let next = 0;
  return endings.map((ending) => ending ?? held[next++]);
}
