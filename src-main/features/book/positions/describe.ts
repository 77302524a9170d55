import { toDigits, withMinus } from '../../../common/numbers.ts';
import { PAYOFFS } from '../../../common/payoffs.ts';
import type { Leg, OptionTerms, PositionTerms } from './api.ts';

/** A longer basket is given by its size and its first names. */
const MOST_LEGS_SPELT_OUT = 4;

const figure = (value: number, digits: number): string => withMinus(String(toDigits(value, digits)));

function legText({ name, weight }: Leg): string {
  if (Math.abs(weight) === 1) return weight < 0 ? `−${name}` : name;
  return `${figure(weight, 4)} ${name}`;
}

function underlying({ payoff, legs }: OptionTerms): string {
  const { prefix, isSum } = PAYOFFS[payoff];
  if (legs.length > MOST_LEGS_SPELT_OUT) return `${prefix}${legs.length} names (${legs[0].name}, ${legs[1].name}, …)`;
  const texts = legs.map(legText);
  if (!isSum) return prefix + texts.join(', ');
  return texts.map((text, i) => (i === 0 ? text : legs[i].weight < 0 ? `− ${text.slice(1)}` : `+ ${text}`)).join(' ');
}

export function describe(terms: PositionTerms): string {
  if (terms.kind === 'shares') return `${terms.name} shares`;
  const { exercise, right, strike } = terms;
  const style = Array.isArray(exercise) ? 'Bermudan' : { american: 'American', european: 'European' }[exercise];
  return `${style} ${right} ${figure(strike, 10)} on ${underlying(terms)}`;
}

export function namesOf({ terms }: { terms: PositionTerms }): string[] {
  return terms.kind === 'shares' ? [terms.name] : terms.legs.map(({ name }) => name);
}
