/** The terms of an exchange-listed option, from its symbol and whatever else its row says. */
import { quote } from '../../src-engine/index.ts';
import type { OptionTerms } from '../api.ts';
import { daysBetween } from '../dates.ts';
import { parseDate } from '../tables/dates.ts';
import { isMissing, isNumber } from '../tables/numbers.ts';
import { isOptionCategory } from './categories.ts';
import type { CellReader } from './cells.ts';
import type { Entry } from './columns.ts';
import { ADJUSTED_ROOT, isEuropean, underlyingOf, usualTicker, VOLATILITY_ROOT } from './names.ts';
import { lastTradingDay } from './occ.ts';
import { badCell, Omission } from './statement.ts';
import { isTicker, parseContract, parseRight, type Contract } from './symbols.ts';
import { USUAL_MULTIPLIER } from './terms.ts';

type Fields = Entry['fields'];

const FLEX_ROOT = /^[1-4][A-Z]+$/;

/** Their monthly options settle on the opening prices. */
const MORNING_ROOTS = ['SPX', 'NDX', 'RUT', 'DJX'];
/** A row's value may be from another price than the one shown, such as the mid against the last trade. */
const VALUE_TOLERANCE = 0.25;
/** Below this, rounding the price to a cent says too little of the multiplier. */
const LEAST_TELLING_PRICE = 0.2;

const rightIn = ({ right, category }: Fields) => parseRight(right) ?? parseRight(category);

/** A symbol and the columns beside it must tell of one contract. The day of an expiry is often given loosely. */
function assertAgrees(contract: Contract, fields: Fields, read: CellReader): void {
  const rule = 'disagrees with the symbol';
  if ((read.figure(fields.strike) ?? contract.strike) !== contract.strike) throw badCell('Strike', fields.strike, rule);
  if ((rightIn(fields) ?? contract.right) !== contract.right)
    throw badCell('Right', fields.right || fields.category, rule);
  const readings = (['dmy', 'mdy'] as const).flatMap((order) => parseDate(fields.expiry, order) ?? []);
  if (readings.length > 0 && readings.every((day) => Math.abs(daysBetween(day, contract.expiry)) > 1)) {
    throw badCell('Expiry', fields.expiry, rule);
  }
}

function contractInColumns(fields: Fields, read: CellReader): Contract {
  const root = [fields.symbol, fields.underlying].find(isTicker);
  if (root === undefined || [fields.expiry, fields.strike].every(isMissing)) {
    const rule = 'must give the option’s root, its day of expiry, its strike and whether it is a put or a call';
    throw badCell('Symbol', fields.symbol, rule);
  }
  const right = rightIn(fields);
  if (!right) throw badCell('Right', fields.right, 'must be put or call');
  const strike = read.number('Strike', fields.strike);
  if (strike <= 0) throw badCell('Strike', fields.strike, 'must be above 0');
  return { root: root.toUpperCase(), right, strike, expiry: lastTradingDay(read.date('Expiry', fields.expiry)) };
}

/** Undefined if nothing in the row speaks of an option. */
export function contractOf(fields: Fields, read: CellReader): Contract | undefined {
  const named = parseContract(fields.code) ?? parseContract(fields.symbol) ?? parseContract(fields.description);
  if (named) {
    assertAgrees(named, fields, read);
    return named;
  }
  const hasCode = !isMissing(fields.code) && fields.code !== fields.symbol;
  const hasStrike = !isMissing(fields.strike) && read.figure(fields.strike) !== 0;
  const isOption = hasCode || hasStrike || rightIn(fields) !== undefined || isOptionCategory(fields.category);
  return isOption ? contractInColumns(fields, read) : undefined;
}

function multiplierOf(contract: Contract, fields: Fields, read: CellReader, notes: string[]): number {
  if (!isMissing(fields.multiplier)) return read.number('Multiplier', fields.multiplier);
  if (contract.multiplier !== undefined) return contract.multiplier;
  const [quantity, price, value] = [fields.quantity, fields.price, fields.value].map((text) => read.figure(text) ?? 0);
  const implied = Math.abs(value / quantity / price);
  if (price >= LEAST_TELLING_PRICE && value !== 0 && Math.abs(implied / USUAL_MULTIPLIER - 1) > VALUE_TOLERANCE) {
    notes.push(`Booked with a multiplier of 100, but its price and value imply ${Number(implied.toPrecision(3))}.`);
  }
  return USUAL_MULTIPLIER;
}

function statedExercise({ exercise }: Fields): 'american' | 'european' | undefined {
  if (isMissing(exercise)) return undefined;
  if (/^a(merican)?$/i.test(exercise)) return 'american';
  if (/^e(uropean)?$/i.test(exercise)) return 'european';
  throw badCell('Exercise', exercise, 'must be American or European');
}

function isThirdFriday(expiry: string): boolean {
  const day = new Date(expiry);
  return day.getUTCDay() === 5 && Math.ceil(day.getUTCDate() / 7) === 3;
}

/** Adds to `notes` whatever was assumed. */
export function listedOption(contract: Contract, fields: Fields, read: CellReader, notes: string[]) {
  const { right, strike, expiry } = contract;
  const root = usualTicker(contract.root);
  const inDollars = /^(USD)?$/i.test(fields.currency);
  if (VOLATILITY_ROOT.test(root)) throw new Omission('unsupported', 'VIX options follow its futures, not its spot.');
  if (inDollars && FLEX_ROOT.test(root)) {
    throw new Omission('unsupported', `${quote(root)} is a FLEX option, whose terms the file does not give.`);
  }
  const adjusted = inDollars && ADJUSTED_ROOT.test(root);
  const stated = [fields.underlying, fields.symbol].find((text) => isTicker(text) && !isNumber(text));
  // An adjusted contract no longer delivers 100 of the share, so it must not be valued on the share's price.
  const name = adjusted ? root : underlyingOf(stated ?? root);
  const known = statedExercise(fields) ?? (isEuropean(root, name, inDollars) ? 'european' : undefined);
  if (adjusted) {
    notes.push(`${root} is an adjusted contract: give it a spot of its own, or edit it into what it delivers.`);
  }
  if (!adjusted && name !== underlyingOf(root)) notes.push(`Its root is ${root}, but the file puts it on ${name}.`);
  if (!known && !inDollars) notes.push('Taken as American: the file does not say.');
  if (MORNING_ROOTS.includes(root) && isThirdFriday(expiry)) {
    notes.push('A monthly contract settles at the open of its last day; it is valued to the close.');
  }
  return {
    kind: 'option',
    payoff: 'basket',
    right,
    strike,
    legs: [{ name, weight: 1 }],
    expiry,
    exercise: known ?? 'american',
    multiplier: multiplierOf(contract, fields, read, notes),
    method: 'auto',
    accuracy: 'standard',
  } satisfies Omit<OptionTerms, 'quantity'>;
}
