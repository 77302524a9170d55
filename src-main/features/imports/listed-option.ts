/** The terms of an exchange-listed option, from its contract, its root and whatever else its row says. */
import { quote } from '../../../src-engine/index.ts';
import { toDigits } from '../../common/numbers.ts';
import { isMissing, isNumber } from '../../platform/tables/numbers.ts';
import type { OptionTerms } from '../book/positions/api.ts';
import { ADJUSTED_ROOT, underlyingOf, usualTicker, VOLATILITY_ROOT } from '../market/symbols/names.ts';
import { parseOptionCode } from '../market/symbols/occ.ts';
import { INDEX_ROOTS, LEAST_INDEX_STRIKE, NAMESAKES, type IndexTerms } from '../market/symbols/roots.ts';
import type { CellReader } from './cells.ts';
import type { Entry } from './columns.ts';
import { monthlyExpiry } from './expiries.ts';
import { futuresWarning } from './futures.ts';
import { badCell, Omission } from './statement.ts';
import { isTicker, type Contract } from './symbols.ts';
import { impliedMultiplier, isNearMultiplier, USUAL_MULTIPLIER } from './terms.ts';

type Fields = Entry['fields'];

const FLEX_ROOT = /^[1-4][A-Z]+$/;
/** Categories that rule out an option on futures. */
const ON_SECURITIES = /^opt$|equity|stock|index/i;

function statedMultiplier(contract: Contract, fields: Fields, read: CellReader): number | undefined {
  return isMissing(fields.multiplier) ? contract.multiplier : read.number('Multiplier', fields.multiplier);
}

function multiplierOf(stated: number | undefined, implied: number | undefined, index: IndexTerms | undefined) {
  const multiplier = stated ?? index?.multiplier ?? USUAL_MULTIPLIER;
  const booked = `Booked with a multiplier of ${multiplier}`;
  if (implied !== undefined && !isNearMultiplier(implied, multiplier)) {
    return { multiplier, warning: `${booked}, but its price and value imply ${toDigits(implied, 3)}.` };
  }
  const isUnusual = index !== undefined && index.multiplier !== multiplier;
  return { multiplier, warning: isUnusual ? `${booked}, as the file says: ${index.multiplier} is usual.` : undefined };
}

function statedExercise({ exercise }: Fields): 'american' | 'european' | undefined {
  if (isMissing(exercise)) return undefined;
  if (/^a(merican)?$/i.test(exercise)) return 'american';
  if (/^e(uropean)?$/i.test(exercise)) return 'european';
  throw badCell('Exercise', exercise, 'must be American or European');
}

/** A root is an index's only in that index's currency. Where the row has none, the strike tells it from a namesake. */
function indexTermsOf(root: string, name: string, strike: number, currency: string): IndexTerms | undefined {
  const terms = INDEX_ROOTS.get(root) ?? INDEX_ROOTS.get(name);
  if (NAMESAKES.includes(root) && /^(USD)?$/.test(currency) && strike < LEAST_INDEX_STRIKE) return undefined;
  if (!terms || currency === '' || currency === terms.currency) return terms;
  if (currency !== 'USD') return undefined;
  throw new Omission('unsupported', `Options on ${terms.index} are in ${terms.currency}, but the file has it in USD.`);
}

/** Adds to `notes` whatever was assumed. The currency is the row's, or else that of its index. */
export function listedOption(contract: Contract, fields: Fields, read: CellReader, notes: string[]) {
  const { right, strike, expiry } = contract;
  const root = usualTicker(contract.root);
  const inDollars = /^(USD)?$/.test(fields.currency);
  if (VOLATILITY_ROOT.test(root)) throw new Omission('unsupported', 'VIX options follow its futures, not its spot.');
  const [size, implied] = [statedMultiplier(contract, fields, read), impliedMultiplier(fields, read)];
  const isOnSecurities = ON_SECURITIES.test(fields.category) || [fields.code, fields.symbol].some(parseOptionCode);
  const mayBeFutures =
    inDollars && !isOnSecurities ? futuresWarning({ ...contract, root }, size ?? implied) : undefined;
  if (mayBeFutures) notes.push(mayBeFutures);
  if (inDollars && FLEX_ROOT.test(root)) {
    throw new Omission('unsupported', `${quote(root)} is a FLEX option, whose terms the file does not give.`);
  }
  const adjusted = inDollars && ADJUSTED_ROOT.test(root);
  const stated = [fields.underlying, fields.symbol].find((text) => isTicker(text) && !isNumber(text));
  // An adjusted contract no longer delivers 100 of the share, so it must not be valued on the share's price.
  const name = adjusted ? root : underlyingOf(stated ?? root);
  const index = indexTermsOf(root, name, strike, fields.currency);
  const exercise = statedExercise(fields) ?? index?.exercise;
  const { multiplier, warning } = multiplierOf(size, implied, index);
  if (adjusted) {
    notes.push(`${root} is an adjusted contract: give it a spot of its own, or edit it into what it delivers.`);
  }
  if (!adjusted && name !== underlyingOf(root)) notes.push(`Its root is ${root}, but the file puts it on ${name}.`);
  if (!exercise && (!inDollars || /^index/i.test(fields.category))) {
    notes.push('Taken as American: the file does not say.');
  }
  if (index && exercise !== index.exercise) {
    notes.push(`Booked with the file’s exercise style, though options listed as ${root} have the other.`);
  }
  if (warning) notes.push(warning);
  else if (!inDollars && !index && (size ?? implied) === undefined) {
    notes.push(`Booked with a multiplier of ${multiplier}: the file does not say.`);
  }
  if (index?.morning && expiry === monthlyExpiry(expiry)) {
    notes.push('A monthly contract settles at the open of its last day; it is valued to the close.');
  }
  const held = {
    kind: 'option',
    payoff: 'basket',
    right,
    strike,
    legs: [{ name, weight: 1 }],
    expiry,
    exercise: exercise ?? 'american',
    multiplier,
    method: 'auto',
    accuracy: 'standard',
  } satisfies Omit<OptionTerms, 'quantity'>;
  return { held, currency: index?.currency ?? fields.currency };
}
