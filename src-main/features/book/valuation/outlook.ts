/** What to say of an option that has no exercise boundary today: when it next has one, and where. */
import type { NextBoundary, Result } from '../../../../src-engine/index.ts';
import { dateAfter, datedSentence, type IsoDate } from '../../../common/dates.ts';
import { figureWriter } from '../../../common/numbers.ts';
import { listed } from '../../../common/text.ts';
import type { Outlook } from './api.ts';
import type { ResolvedOption } from './resolve.ts';

/** A level is given with its error once that exceeds this fraction of the level and of the strike. */
const NOTABLE_ERROR = 0.005;

const levelText = figureWriter(() => ({
  maximumFractionDigits: 1,
  maximumSignificantDigits: 3,
  roundingPriority: 'morePrecision',
}));
const errorText = figureWriter(() => ({ maximumSignificantDigits: 2 }));

function where({ side, level, error }: NextBoundary, strike: number): string {
  const isNotable = error > NOTABLE_ERROR * Math.max(Math.abs(level), Math.abs(strike));
  return `${side} ${levelText(level)}${isNotable ? ` ± ${errorText(error)}` : ''}`;
}

/** The words that lead up to the date, and the reason for waiting. */
function whenAndWhy({ terms, date: today }: ResolvedOption, next: NextBoundary, date: IsoDate): [string, string] {
  const waiting = 'Until then, waiting is worth more than exercising.';
  if (Array.isArray(terms.exercise)) {
    const passesADate = terms.exercise.some((day) => day >= today && day < date);
    return ['Not before the exercise date of', passesADate ? waiting : 'Today is not one of its dates.'];
  }
  const names = next.exDividend.map((leg) => terms.legs[leg].name);
  if (names.length === 0) return ['Not before', waiting];
  const event = `${listed(names)} ${names.length === 1 ? 'goes' : 'go'} ex on`;
  return next.eve
    ? [`Not until just before ${event}`, 'Until then, waiting earns more than it gives up in dividends.']
    : [`Not before ${event}`, 'Until then, waiting for the dividends is worth more than exercising.'];
}

/** Null where there is a boundary today, where the method could not tell, and for a European option. */
export function outlookOf(option: ResolvedOption, { boundary }: Result): Outlook | null {
  const { terms } = option;
  if (boundary?.next) {
    const { next } = boundary;
    const { time, eve, level, error, side, move } = next;
    const date = dateAfter(option.date, time);
    const [when, reason] = whenAndWhy(option, next, date);
    const sentence = datedSentence((dateText) => `${when} ${dateText(date)}; then ${where(next, terms.strike)}.`);
    return { next: { date, time, eve, level, error, side, move }, ...sentence, reason };
  }
  if (!boundary?.heldToExpiry || terms.exercise === 'european') return null;
  const message = `Not before the expiry, at any level${terms.legs.length > 1 ? ' of today’s mix' : ''}.`;
  return { next: null, message, reason: 'Waiting is always worth more than exercising.' };
}
