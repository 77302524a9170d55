/** From the entries of any broker's layout to positions. */
import { toDigits } from '../../common/numbers.ts';
import { isDate } from '../../platform/tables/dates.ts';
import { isMissing } from '../../platform/tables/numbers.ts';
import type { Table } from '../../platform/tables/table.ts';
import { namedAccount } from './accounts.ts';
import { assertBookable, hasTicker } from './categories.ts';
import { cellReader, type CellReader } from './cells.ts';
import type { Entry, Field } from './columns.ts';
import { contractOf, namesContract, strikeEvidence } from './contract.ts';
import { currencyIn, isListedAbroad } from './currencies.ts';
import { listedOption } from './listed-option.ts';
import { underlyingOf } from '../market/symbols/names.ts';
import { assertFits, attempt, badCell, excerpt, leftOutAt, Omission } from './statement.ts';
import type { Holding, Statement } from './statement.ts';
import { scaleOfFile, type StrikeScale } from './strike-scale.ts';
import { parseContract } from './symbols.ts';
import { checkedAccount, checkedTerms, impliedMultiplier, oneLine } from './terms.ts';

/** What a layout finds in a file, before any cell is interpreted. */
export interface Listing extends Pick<Statement, 'layout' | 'broker' | 'leftOut'> {
  entries: Entry[];
  /** Those that it states in full, even if they hold nothing. */
  accounts?: string[];
}

const NUMERIC: Field[] = ['quantity', 'strike', 'multiplier', 'price', 'value'];
/** No rate of exchange between major currencies, and no stale price, puts a share's value out by such a factor. */
const ODD_VALUE_FACTOR = 5;
/** Futu and moomoo put a row such as `XYZ271217P50/55` over a spread's legs. */
const SPREAD = /^([A-Z][A-Z.]{0,5})\d{6}[CP\d.]*\/[CP\d./]+$/i;

function signedQuantity(fields: Entry['fields'], read: CellReader, notes: string[]): number {
  const { quantity: text, category, value } = fields;
  const side = /^(short\b(?!.term)|(sell|sold)$)/i.test(category) ? 'short' : fields.side;
  if (/\p{Sc}/u.test(text)) throw badCell('Quantity', text, 'must be a count, not an amount of money');
  const quantity = read.number('Quantity', text);
  if (quantity === 0) throw new Omission('no-position', 'Its quantity is 0.');
  if (/\d,\d{3}\D*$/.test(text) && !Number.isInteger(quantity)) {
    notes.push(`Its quantity, ${text}, is read as ${quantity}: the file has decimal commas.`);
  }
  if (/^(s|short|sell|sold|written)$/i.test(side)) return -Math.abs(quantity);
  if (!isMissing(side)) {
    if (!/^(l|long|b|buy|bought)$/i.test(side)) throw badCell('Side', side, 'must be long or short');
    if (quantity < 0) throw badCell('Side', side, `disagrees with the quantity, ${text}`);
  }
  if (quantity < 0 || (read.figure(value) ?? 0) >= 0) return quantity;
  if (text.startsWith('+') || !isMissing(side)) throw badCell('Value', value, 'is negative on a long position');
  notes.push('Taken as short: its quantity has no sign, but its value is negative.');
  return -quantity;
}

function sharesOf(fields: Entry['fields'], read: CellReader, notes: string[]) {
  const ticker = fields.symbol || fields.underlying;
  if (!hasTicker(fields)) throw badCell('Symbol', ticker, 'is neither a ticker nor an option’s symbol');
  const sizes = [read.figure(fields.multiplier), impliedMultiplier(fields, read)];
  const odd = sizes.find((size) => size && Math.max(size, 1 / size) >= ODD_VALUE_FACTOR);
  if (odd) notes.push(`Booked as shares, but its row implies a multiplier of ${toDigits(odd, 3)}.`);
  if (fields.currency === '' && isListedAbroad(ticker)) {
    notes.push(
      'Taken to be in the portfolio’s currency: its ticker is of a listing outside the US, and the file does not say.',
    );
  }
  return { held: { kind: 'shares', name: underlyingOf(ticker) }, currency: fields.currency };
}

function holdingOf(entry: Entry, read: CellReader, table: Table, scale: StrikeScale): Holding {
  const { row, header, fields } = entry;
  assertBookable(entry, namesContract(fields));
  if (header) assertFits(row, header);
  const notes = [...(entry.notes ?? [])];
  const quantity = signedQuantity(fields, read, notes);
  const contract = contractOf(fields, read, scale, notes);
  if (contract && !Number.isInteger(quantity)) throw badCell('Quantity', fields.quantity, 'must be whole contracts');
  const { held, currency } = contract ? listedOption(contract, fields, read, notes) : sharesOf(fields, read, notes);
  table.confirm(fields.label);
  table.confirm(fields.account);
  return {
    line: row.line,
    text: excerpt(row),
    terms: checkedTerms({ ...held, quantity, ...(fields.label && { label: oneLine(fields.label) }) }),
    account: checkedAccount(fields.account),
    currency: currency || undefined,
    notes,
  };
}

/** E*TRADE lists each lot under its position and at its price, with the day of purchase for a symbol, or else `--`. */
function lotsUnderPositions(entries: Entry[]): Set<Entry> {
  const lots = new Set<Entry>();
  let position: Entry | undefined;
  for (const entry of entries) {
    const { symbol, code, description, name, underlying, price } = entry.fields;
    const isDated = /^\d+[-/.]\w+[-/.]\d+$/.test(symbol) && isDate(symbol);
    const isUndated = symbol === '--' && [code, description, name, underlying].every(isMissing) && !isMissing(price);
    if (position && (isDated || (isUndated && price === position.fields.price))) lots.add(entry);
    else if (!isDated) position = entry;
  }
  return lots;
}

/** Throws for a row that states again what another does: a lot of a summary, or an earlier day of a daily report. */
function repeatCheck(entries: Entry[], read: CellReader): (entry: Entry) => void {
  const keyOf = ({ fields }: Entry): string => `${fields.account} ${fields.symbol}`;
  const isLot = ({ fields }: Entry): boolean => /^lot$/i.test(fields.detail);
  const dayOf = ({ fields }: Entry): string => fields.reportDate && read.date('Report date', fields.reportDate);
  const summarised = new Set(entries.filter((entry) => !isLot(entry)).map(keyOf));
  const days = entries.map((entry) => attempt(() => dayOf(entry))).filter((day) => typeof day === 'string');
  const lastDay = days.sort().at(-1) ?? '';
  const listedLots = lotsUnderPositions(entries);
  const headsLegs = ({ fields }: Entry, index: number): boolean => {
    const root = SPREAD.exec(fields.symbol)?.[1].toUpperCase();
    const isLeg = (leg?: Entry): boolean => parseContract(leg?.fields.symbol ?? '')?.root === root;
    return root !== undefined && isLeg(entries.at(index + 1)) && isLeg(entries.at(index + 2));
  };
  const spreads = new Set(entries.filter(headsLegs));
  return (entry) => {
    if (spreads.has(entry)) throw new Omission('no-position', 'A spread, whose legs are in the rows below.');
    // A lot may leave its symbol to the summary above it.
    if (listedLots.has(entry) || (isLot(entry) && (summarised.has(keyOf(entry)) || entry.fields.symbol === ''))) {
      throw new Omission('no-position', 'A lot of a position that is counted in its summary row.');
    }
    const day = dayOf(entry);
    if (day !== '' && day < lastDay) throw new Omission('no-position', `The report goes on to ${lastDay}.`);
  };
}

function normalised({ fields, ...entry }: Entry): Entry {
  // Futu and moomoo may put the market before a symbol.
  const symbol = fields.symbol.replace(/^US\.(?=[A-Z])/i, '');
  return {
    ...entry,
    fields: { ...fields, symbol, account: namedAccount(fields.account) ?? '', currency: currencyIn(fields) },
  };
}

export function readHoldings(table: Table, { entries: found, leftOut: passedOver, ...source }: Listing): Statement {
  const entries = found.map(normalised);
  const cellsIn = (wanted: Field[]) =>
    entries.flatMap(({ row, fields }) => wanted.map((field) => ({ line: row.line, text: fields[field] })));
  const read = cellReader(table, cellsIn(NUMERIC), cellsIn(['expiry', 'reportDate']));
  const assertNoRepeat = repeatCheck(entries, read);
  const scale = scaleOfFile(entries.map(({ fields }) => strikeEvidence(fields, read)));
  const holdings: Holding[] = [];
  const leftOut = [...passedOver];
  const accounts = new Set(source.accounts?.flatMap((account) => namedAccount(account) ?? []));
  for (const entry of entries) {
    const account = entry.fields.account || undefined;
    const outcome = attempt(() => {
      assertNoRepeat(entry);
      return holdingOf(entry, read, table, scale);
    });
    if (outcome instanceof Omission) leftOut.push({ ...leftOutAt(entry.row, outcome), account });
    else holdings.push(outcome);
    // An account that is down to cash still counts: its earlier positions are closed.
    if (account && !(outcome instanceof Omission && outcome.kind === 'bad')) accounts.add(account);
  }
  return { ...source, exactNames: false, accounts: [...accounts], holdings, leftOut, warnings: [] };
}
