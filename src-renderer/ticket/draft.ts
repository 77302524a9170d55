/** A trade ticket as it is being typed, and its conversion to and from a position's terms. */
import { addMonths, weekdayOnOrBefore } from '../../src-main/common/dates.ts';
import { toInput } from '../../src-main/common/numbers.ts';
import type { Reader } from '../forms/reader.ts';
import type { OptionTerms, PositionTerms } from '../service/types.ts';

export interface LegDraft {
  name: string;
  weight: string;
}

export interface TicketDraft extends Pick<OptionTerms, 'payoff' | 'right' | 'method' | 'accuracy'> {
  kind: PositionTerms['kind'];
  label: string;
  quantity: string;
  /** The underlying of a share position. */
  name: string;
  legs: LegDraft[];
  strike: string;
  expiry: string;
  style: 'american' | 'european' | 'bermudan';
  dates: string[];
  multiplier: string;
}

const DEFAULT_MONTHS = 6;

export const blankDraft = (valuationDate: string): TicketDraft => ({
  kind: 'option',
  label: '',
  quantity: '1',
  name: '',
  payoff: 'basket',
  right: 'put',
  legs: [],
  strike: '',
  expiry: weekdayOnOrBefore(addMonths(valuationDate, DEFAULT_MONTHS)),
  style: 'american',
  dates: [],
  multiplier: '100',
  method: 'auto',
  accuracy: 'standard',
});

export function draftOf(terms: PositionTerms, valuationDate: string): TicketDraft {
  const common = {
    ...blankDraft(valuationDate),
    kind: terms.kind,
    label: terms.label ?? '',
    quantity: toInput(terms.quantity),
  };
  if (terms.kind === 'shares') return { ...common, name: terms.name };
  const { payoff, right, expiry, exercise, method, accuracy } = terms;
  return {
    ...common,
    ...{ payoff, right, expiry, method, accuracy },
    legs: terms.legs.map(({ name, weight }) => ({ name, weight: toInput(weight) })),
    strike: toInput(terms.strike),
    multiplier: toInput(terms.multiplier),
    style: Array.isArray(exercise) ? 'bermudan' : exercise,
    dates: Array.isArray(exercise) ? [...exercise] : [],
  };
}

export function termsOf(draft: TicketDraft, read: Reader): PositionTerms {
  const common = { label: draft.label.trim() || undefined, quantity: read.number('terms.quantity', draft.quantity) };
  if (draft.kind === 'shares') return { kind: 'shares', ...common, name: read.text('terms.name', draft.name) };
  const { payoff, right, method, accuracy, style, legs, dates } = draft;
  if (legs.length === 0) read.missing('terms.legs', 'Choose at least one name');
  if (style === 'bermudan' && dates.length === 0) read.missing('terms.exercise', 'Add at least one date');
  return {
    kind: 'option',
    ...common,
    ...{ payoff, right, method, accuracy },
    legs: legs.map(({ name, weight }, i) => ({ name, weight: read.number(`terms.legs[${i}].weight`, weight) })),
    strike: read.number('terms.strike', draft.strike),
    expiry: read.date('terms.expiry', draft.expiry),
    exercise: style === 'bermudan' ? dates.map((date, i) => read.date(`terms.exercise[${i}]`, date)) : style,
    multiplier: read.number('terms.multiplier', draft.multiplier),
  };
}
