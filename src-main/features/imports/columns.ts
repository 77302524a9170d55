/** The columns of a list of holdings, by every heading that brokers and people give them. */
import { words } from '../../platform/tables/headings.ts';
import { isMissing } from '../../platform/tables/numbers.ts';
import { narrowed, type Row } from '../../platform/tables/table.ts';

/** Where a file has two headings of one field, the earlier in this list is used. */
const HEADINGS = {
  symbol: [
    ...['symbol', 'occsymbol', 'optionsymbol', 'contractsymbol', 'osisymbol', 'occ', 'osi', 'ticker', 'symbolcusip'],
    ...[
      'financialinstrumentdescription',
      'financialinstrument',
      'instrument',
      'contract',
      'option',
      'security',
      '代码',
    ],
  ],
  /** An option's symbol, where `symbol` is its underlying. */
  code: ['optioncode', 'occsymbol', 'optionsymbol', 'contractsymbol', 'osisymbol', 'occ', 'osi'],
  description: ['description', 'securitydescription', 'contract', 'option'],
  name: ['name', 'securityname', 'investmentname', 'fundname', 'instrumentname', '名称'],
  quantity: ['quantity', 'qty', 'position', 'pos', 'contracts', 'shares', 'lots', '持有数量'],
  side: ['side', 'longshort', 'direction', 'ls', 'position'],
  category: ['securitytype', 'assettype', 'assetcategory', 'assetclass', 'instrumenttype', 'sectype', 'type'],
  detail: ['datadiscriminator', 'levelofdetail'],
  reportDate: ['reportdate'],
  account: ['accountnumber', 'clientaccountid', 'accountid', 'account', 'accountname'],
  currency: [
    ...['localccy', 'localcurrency', 'tradingcurrency', 'tradecurrency', 'instrumentcurrency', 'pricecurrency'],
    ...['currency', 'currencyprimary', 'currencycode', 'ccy', 'curr', 'cur', 'währung', 'devise', 'divisa', '币种'],
  ],
  /** The account's currency, which an empty `currency` stands for. */
  baseCurrency: ['baseccy', 'basecurrency'],
  underlying: ['underlyingsymbol', 'underlying'],
  expiry: ['expiry', 'expirydate', 'expiration', 'expirationdate', 'expdate', 'exp'],
  days: ['days'],
  strike: ['strike', 'strikeprice'],
  right: ['putcall', 'callput', 'right', 'optiontype', 'cp'],
  exercise: ['exercise', 'exercisestyle', 'style'],
  multiplier: ['multiplier', 'mult', 'contractsize'],
  price: [
    'marketprice',
    'markprice',
    'closeprice',
    'lastprice',
    'shareprice',
    'currentprice',
    'mark',
    'last',
    'price',
    '现价',
  ],
  value: [
    'marketvalue',
    'mktval',
    'currentvalue',
    'positionvalue',
    'markvalue',
    'closevalue',
    'endingvalue',
    'totalvalue',
    'value',
    'netliq',
    '市值',
  ],
  label: ['label'],
};

export type Field = keyof typeof HEADINGS;
export type Columns = Map<Field, number>;

/** A row of a list of holdings. A field is empty where the list has no such column. */
export interface Entry {
  row: Row;
  fields: Record<Field, string>;
  /** The row of headings that it must fit under. */
  header?: Row;
  /** The nearest header or title above it. */
  under?: Row;
  /** What its layout had to assume. */
  notes?: string[];
}

const FIELDS = Object.keys(HEADINGS) as Field[];
const KNOWN = new Set(Object.values(HEADINGS).flat());
/** These mark a list of trades or orders, whose rows look like positions and are not. */
const TRADE_HEADINGS = [
  'action',
  'buysell',
  'exectime',
  'poseffect',
  'transcode',
  'transaction',
  'transactiontype',
  'activitytype',
  'datetime',
];

/** "Qty (Quantity)" is `qty`, and "Put/Call" is `putcall`. A percentage stays apart from the figure that it is of. */
export const headingKey = (heading: string): string =>
  words(
    narrowed(heading)
      .replace(/\([^()]*\)/, '')
      .replace('%', ' percent '),
  ).replaceAll(' ', '');

export const headingsOf = ({ cells }: Row): string[] => cells.map(headingKey);

export function columnsOf(header: Row): Columns {
  const keys = headingsOf(header);
  const headingOf = (field: Field) => HEADINGS[field].find((key) => keys.includes(key));
  return new Map(
    FIELDS.flatMap((field) => {
      const heading = headingOf(field);
      // "Position" is the quantity, or else says long or short beside one.
      if (field === 'side' && heading === headingOf('quantity')) return [];
      return heading ? [[field, keys.indexOf(heading)]] : [];
    }),
  );
}

export function isHeader(row: Row): boolean {
  if (row.cells.some((cell) => /^[-+($]*[\d.,]+\)?$/.test(cell))) return false;
  return new Set(headingsOf(row).filter((key) => KNOWN.has(key))).size >= 2;
}

export const listsTrades = (header: Row): boolean => headingsOf(header).some((key) => TRADE_HEADINGS.includes(key));

export function listsHoldings(header: Row): boolean {
  const columns = columnsOf(header);
  return columns.has('quantity') && (columns.has('symbol') || columns.has('underlying')) && !listsTrades(header);
}

/** A pension plan's funds may have names and no symbols. */
export function listsUnlistedHoldings(header: Row): boolean {
  const columns = columnsOf(header);
  return columns.has('name') && columns.has('quantity') && columns.has('value') && !listsTrades(header);
}

export function fieldsOf(row: Row, columns: Columns = new Map()): Entry['fields'] {
  const pairs = FIELDS.map((field) => [field, row.cells[columns.get(field) ?? -1] ?? '']);
  const fields = Object.fromEntries(pairs) as Entry['fields'];
  if (columns.has('currency') && isMissing(fields.currency)) fields.currency = fields.baseCurrency;
  return fields;
}
