/**
 * Contract terms by option root, where they are not those of an option on a US share: American, on 100 shares.
 * A row's source is where its terms were read. Those marked second-hand have not been checked against the exchange.
 */

export interface IndexTerms {
  index: string;
  exercise: 'american' | 'european';
  multiplier: number;
  currency: string;
  /** Whether its monthly contract settles on the opening prices. */
  morning: boolean;
  source: string;
}

const SOURCES = {
  spx: 'Cboe, Comparison of SPX Option Products',
  nanos: 'Cboe, Nanos S&P 500 Index Options: specifications',
  bitcoin: 'Cboe, Bitcoin U.S. ETF Index Options: product comparison',
  msci: 'Cboe, MSCI USA Index Options: specifications, and reports of the listing notice of March 2024',
  sector: 'Cboe, Financial Select Sector Index Options: specifications',
  ndx: 'Nasdaq, PHLX Broad Based Index Options',
  secondHand: 'second-hand',
};

type Row = [roots: string, terms: Partial<IndexTerms> & Pick<IndexTerms, 'source'>];

/** Unless its row says otherwise, a root is its index's symbol, and is European, of $100 a point, settled at the close. */
const INDEX_OPTIONS: Row[] = [
  ['SPX', { morning: true, source: SOURCES.spx }],
  ['SPXW', { index: 'SPX', source: SOURCES.spx }],
  ['XSP', { source: SOURCES.spx }],
  ['NANOS', { multiplier: 1, source: SOURCES.nanos }],
  ['CBTX MBTX', { morning: true, source: SOURCES.bitcoin }],
  ['CBTXW', { index: 'CBTX', source: SOURCES.bitcoin }],
  ['MBTXW', { index: 'MBTX', source: SOURCES.bitcoin }],
  ['MXUSA MXACW MXWLD', { source: SOURCES.msci }],
  ['SIXM', { morning: true, source: SOURCES.sector }],
  ['NDX', { morning: true, source: SOURCES.ndx }],
  ['SPXQ SPXPM', { index: 'SPX', source: SOURCES.secondHand }],
  ['NDXP', { index: 'NDX', source: SOURCES.secondHand }],
  ['RUT RUI DJX SPESG SPEQX MGTN MNX', { morning: true, source: SOURCES.secondHand }],
  ['RUTW RUTQ', { index: 'RUT', source: SOURCES.secondHand }],
  ['DJXW', { index: 'DJX', source: SOURCES.secondHand }],
  ['SPEQW', { index: 'SPEQX', source: SOURCES.secondHand }],
  ['MGTNW', { index: 'MGTN', source: SOURCES.secondHand }],
  ['XND NQX MRUT MXEA MXEF', { source: SOURCES.secondHand }],
  ['SIXB SIXC SIXE SIXI SIXR SIXRE SIXT SIXU SIXV SIXY', { morning: true, source: SOURCES.secondHand }],
  ['SOX XAU HGX OSX UTY BKX', { morning: true, source: SOURCES.secondHand }],
  ['OEX', { exercise: 'american', source: SOURCES.secondHand }],
  ['XEO', { index: 'OEX', source: SOURCES.secondHand }],
  ['DAX ODAX', { index: 'DAX', currency: 'EUR', multiplier: 5, source: SOURCES.secondHand }],
  ['ESTX50 OESX SX5E', { index: 'ESTX50', currency: 'EUR', multiplier: 10, source: SOURCES.secondHand }],
  ['SMI OSMI', { index: 'SMI', currency: 'CHF', multiplier: 10, morning: true, source: SOURCES.secondHand }],
  ['CAC40', { currency: 'EUR', multiplier: 10, source: SOURCES.secondHand }],
  ['AEX', { currency: 'EUR', source: SOURCES.secondHand }],
  ['UKX Z', { currency: 'GBP', multiplier: 10, source: SOURCES.secondHand }],
  ['N225', { currency: 'JPY', multiplier: 1000, morning: true, source: SOURCES.secondHand }],
  ['HSI', { currency: 'HKD', multiplier: 50, source: SOURCES.secondHand }],
  ['XJO', { currency: 'AUD', multiplier: 10, morning: true, source: SOURCES.secondHand }],
];

const USUAL = { exercise: 'european', multiplier: 100, currency: 'USD', morning: false } as const;

export const INDEX_ROOTS: ReadonlyMap<string, IndexTerms> = new Map(
  INDEX_OPTIONS.flatMap(([roots, terms]) =>
    roots.split(' ').map((root): [string, IndexTerms] => [root, { ...USUAL, index: root, ...terms }]),
  ),
);

/** Roots of indexes abroad that are, or were, also tickers in the US. */
export const NAMESAKES = ['DAX', 'SMI', 'Z'];

/** No US share that has the root of an index or of a future for its ticker has a strike this high. */
export const LEAST_INDEX_STRIKE = 1000;

export interface FuturesTerms {
  /** Dollars for one point of the price, as it is quoted. */
  multiplier: number;
  /** Whether the root may also be a share's ticker. */
  hasNamesake: boolean;
}

const futures = (hasNamesake: boolean, multipliers: Record<string, number>) =>
  Object.entries(multipliers).map(([root, multiplier]): [string, FuturesTerms] => [root, { multiplier, hasNamesake }]);

/** The main futures of CME Group and ICE, second-hand. They serve to recognise a row, and never to book it. */
export const FUTURES_ROOTS: ReadonlyMap<string, FuturesTerms> = new Map([
  ...futures(false, { MES: 5, NQ: 20, MNQ: 2, RTY: 50, M2K: 5, YM: 5, MYM: 0.5, MCL: 100, GC: 100 }),
  ...futures(false, { ZB: 1000, ZN: 1000, ZF: 1000, ZC: 50, '6E': 125_000, '6B': 62_500, '6J': 12_500_000 }),
  ...futures(false, { '6A': 100_000, '6C': 100_000, '6S': 125_000 }),
  ...futures(true, { ES: 50, CL: 1000, LO: 1000, BZ: 1000, NG: 10_000, HO: 42_000, RB: 42_000, OG: 100, MGC: 10 }),
  ...futures(true, { SI: 5000, HG: 25_000, PL: 50, PA: 100, ZT: 2000, UB: 1000, ZS: 50, ZW: 50, ZM: 100, ZL: 600 }),
  ...futures(true, { LE: 400, HE: 400, GF: 500, KC: 375, SB: 1120, CC: 10, CT: 500 }),
]);
