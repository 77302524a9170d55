/** Which option a row holds. Its symbol, its name and its columns may each say, and must say the same. */
import { quote } from '../../../src-engine/index.ts';
import { daysBetween } from '../../common/dates.ts';
import { parseDate } from '../../platform/tables/dates.ts';
import { isMissing } from '../../platform/tables/numbers.ts';
import { lastTradingDay, parseRight } from '../market/symbols/occ.ts';
import { isOptionCategory } from './categories.ts';
import type { CellReader } from './cells.ts';
import type { Entry } from './columns.ts';
import { badCell } from './statement.ts';
import { settledStrike, type StrikeScale } from './strike-scale.ts';
import { isTicker, LONGEST_SYMBOL, parseContract, parseDescription, type Contract } from './symbols.ts';

type Fields = Entry['fields'];

const DISAGREES = 'disagrees with the symbol';
/** As an option is named, and a fund of covered calls is not. */
const LIKE_AN_OPTION = /^(call|put)\b.*\d|\d.*\d (call|put)$/i;

const rightIn = ({ right, category }: Fields) => parseRight(right) ?? parseRight(category);
/** The day of an expiry is often given loosely. */
const isAnotherDay = (day: string, { expiry }: Contract): boolean => Math.abs(daysBetween(day, expiry)) > 1;

function assertColumnsAgree(contract: Contract, fields: Fields, read: CellReader): void {
  if ((read.figure(fields.strike) ?? contract.strike) !== contract.strike)
    throw badCell('Strike', fields.strike, DISAGREES);
  if ((rightIn(fields) ?? contract.right) !== contract.right)
    throw badCell('Right', fields.right || fields.category, DISAGREES);
  const readings = (['dmy', 'mdy'] as const).flatMap((order) => parseDate(fields.expiry, order) ?? []);
  if (readings.length > 0 && readings.every((day) => isAnotherDay(day, contract))) {
    throw badCell('Expiry', fields.expiry, DISAGREES);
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

/** Each cell of the row that names a whole contract, the most exact first. */
function namings(fields: Fields): { heading: string; text: string; contract: Contract }[] {
  const cells = { Symbol: [fields.code, fields.symbol], Description: [fields.description], Name: [fields.name] };
  const ticker = [fields.symbol, fields.underlying].find(isTicker)?.toUpperCase() ?? '';
  return Object.entries(cells).flatMap(([heading, texts]) =>
    texts.flatMap((text) => {
      const contract = parseContract(text) ?? parseDescription(text, ticker);
      return contract ? [{ heading, text, contract }] : [];
    }),
  );
}

export const namesContract = (fields: Fields): boolean => namings(fields).length > 0;

/** The row's first naming of its contract, and the strike that it gives elsewhere beyond doubt. */
export function strikeEvidence(fields: Fields, read: CellReader): { contract?: Contract; stated?: number } {
  const contracts = namings(fields).map(({ contract }) => contract);
  const stated = read.figure(fields.strike) ?? contracts.slice(1).find(({ bareStrike }) => !bareStrike)?.strike;
  return { contract: contracts.at(0), stated };
}

/** Undefined if nothing in the row speaks of an option. `scale` is the one that the file's other rows show. */
export function contractOf(
  fields: Fields,
  read: CellReader,
  scale: StrikeScale,
  notes: string[],
): Contract | undefined {
  const [first, ...others] = namings(fields);
  const { contract: named, stated } = strikeEvidence(fields, read);
  if (!named) {
    const hasCode = !isMissing(fields.code) && fields.code !== fields.symbol;
    const hasStrike = !isMissing(fields.strike) && read.figure(fields.strike) !== 0;
    const isOption = hasCode || hasStrike || rightIn(fields) !== undefined || isOptionCategory(fields.category);
    const isDescribed = [fields.description, fields.name].some((text) =>
      LIKE_AN_OPTION.test(text.slice(0, LONGEST_SYMBOL)),
    );
    return isOption || isDescribed ? contractInColumns(fields, read) : undefined;
  }
  if (named.root === '') throw badCell('Symbol', fields.symbol, 'must give the option’s root');
  const contract = { ...named, strike: settledStrike(first.text, named, stated, scale, notes) };
  for (const { heading, text, contract: other } of others) {
    const hasStrike = other.strike === contract.strike || other.bareStrike === Math.round(contract.strike * 1000);
    if (!hasStrike || other.right !== contract.right || isAnotherDay(other.expiry, contract)) {
      throw badCell(heading, text, DISAGREES);
    }
    // A weekly or adjusted root begins as its underlying does.
    const [one, another] = [contract, other].map(({ root }) => root.replace(/[^A-Z]/g, ''));
    if (!one.includes(another) && !another.includes(one)) {
      notes.push(`Booked by its symbol, though its ${heading.toLowerCase()} is ${quote(text)}.`);
    }
    contract.multiplier ??= other.multiplier;
  }
  assertColumnsAgree(contract, fields, read);
  return contract;
}
