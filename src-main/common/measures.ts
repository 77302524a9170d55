/**
 * Every measure of a position: its name, unit, meaning and format, how it follows from the engine's figures for one
 * unit, and how it adds up. Screens and reports list the measures in the order that they have here.
 * A measure's key is its field in the calls and in saved runs and, in snake case, its name in the CSV report.
 */
import type { Greeks, Output, Result } from '../../src-engine/index.ts';
import { DAYS_PER_YEAR } from './dates.ts';
import { sum } from './numbers.ts';

/** The moves that desk figures are quoted for. */
export const SPOT_MOVE = 0.01;
export const VOL_POINT = 0.01;
export const BASIS_POINT = 0.0001;
export const CORRELATION_MOVE = 0.01;

export interface Measure {
  label: string;
  meaning: string;
  /** The portfolio's currency by default. */
  unit?: 'shares';
  /** The move that it is quoted for. */
  per?: string;
  decimals: number;
  /** A Greek has a standard error where it is simulated. An error is added in full, as like ones do not cancel. */
  kind?: 'greek' | 'error';
  adds: 'always' | 'within a name' | 'never';
  /** A position may lack it, as those in a run saved before the measure was added do. */
  optional?: true;
}

export interface HeldOption {
  /** Quantity × multiplier. */
  units: number;
  spots: number[];
  result: Partial<Result> & Greeks & Pick<Result, 'price' | 'errorEstimate'>;
  /** In desk units. */
  gammaMatrix: number[][];
  correlationRiskMatrix: number[][];
}

/** `More` is the leg for a measure by name, and the legs' figures for one of the whole position. */
interface Computed<More> extends Measure {
  /** What the engine must be asked for, besides `greeks`. */
  output?: Output;
  ofOption: (option: HeldOption, more: More) => number | undefined;
  /** 0 by default. */
  ofShares?: (shares: { quantity: number; spot: number }) => number | undefined;
}

const GREEK = { kind: 'greek', adds: 'always', decimals: 1 } as const;
const AMOUNT = { adds: 'always', decimals: 0 } as const;
const ERROR = { kind: 'error', adds: 'always', decimals: 2 } as const;

/** Of a position's risk to one of its names. */
export const BY_NAME = {
  spot: {
    ...{ label: 'Spot', decimals: 2, adds: 'never', meaning: 'From the calibration.' },
    ofOption: ({ spots }, i) => spots[i],
    ofShares: ({ spot }) => spot,
  },
  deltaShares: {
    ...{ ...GREEK, label: 'Delta', unit: 'shares', meaning: 'The shares of this name that it behaves like.' },
    adds: 'within a name',
    ofOption: ({ units, result }, i) => units * result.delta[i],
    ofShares: ({ quantity }) => quantity,
  },
  deltaCash: {
    ...{ ...GREEK, label: 'Delta', decimals: 0, meaning: 'Delta in shares × spot.' },
    ofOption: ({ units, result, spots }, i) => units * result.delta[i] * spots[i],
    ofShares: ({ quantity, spot }) => quantity * spot,
  },
  gamma: {
    ...{ ...GREEK, label: 'Gamma', per: '1%', meaning: 'The change in this name’s cash delta if it alone rises 1%.' },
    ofOption: ({ gammaMatrix }, i) => gammaMatrix[i][i],
  },
  crossGamma: {
    ...{ ...GREEK, label: 'Cross-gamma', per: '1%', meaning: 'The change in it if all the other names rise 1%.' },
    ofOption: ({ gammaMatrix }, i) => sum(gammaMatrix[i].filter((_, j) => j !== i)),
  },
  vega: {
    ...{ ...GREEK, label: 'Vega', per: 'vol pt', meaning: 'The gain if this name’s volatility rises one point.' },
    ofOption: ({ units, result }, i) => units * result.vega[i] * VOL_POINT,
  },
} satisfies Record<string, Computed<number>>;

/** Of a whole position. */
export const BY_POSITION = {
  price: {
    ...{ label: 'Price', decimals: 3, adds: 'never' },
    meaning: 'Of one option on one unit of the underlying, or of one share.',
    ofOption: ({ result }) => result.price,
    ofShares: ({ spot }) => spot,
  },
  value: {
    ...{ ...AMOUNT, label: 'Value', meaning: 'Price × quantity × multiplier.' },
    ofOption: ({ units, result }) => units * result.price,
    ofShares: ({ quantity, spot }) => quantity * spot,
  },
  valueError: {
    ...{ ...ERROR, label: 'Value error', meaning: 'The estimated numerical error; in a total, their sum.' },
    ofOption: ({ units, result }) => Math.abs(units) * result.errorEstimate,
  },
  deltaCash: {
    ...{ ...GREEK, label: 'Delta', decimals: 0, meaning: 'Delta × quantity × multiplier × spot.' },
    ofOption: (_, legs) => totalOf(legs, 'deltaCash'),
    ofShares: ({ quantity, spot }) => quantity * spot,
  },
  gamma: {
    ...{ ...GREEK, label: 'Gamma', per: '1%', decimals: 0 },
    meaning: 'The change in cash delta if every name rises 1%.',
    ofOption: ({ gammaMatrix }) => sum(gammaMatrix.flat()),
  },
  vega: {
    ...{ ...GREEK, label: 'Vega', per: 'vol pt', meaning: 'The gain if every volatility rises one point.' },
    ofOption: (_, legs) => totalOf(legs, 'vega'),
  },
  theta: {
    ...{ ...GREEK, label: 'Theta', per: 'day', meaning: 'The gain as one calendar day passes.' },
    ofOption: ({ units, result }) => (units * result.theta) / DAYS_PER_YEAR,
  },
  rho: {
    ...{ ...GREEK, label: 'Rho', per: 'bp', meaning: 'The gain if the rate rises one basis point.' },
    ofOption: ({ units, result }) => units * result.rho * BASIS_POINT,
  },
  correlationRisk: {
    ...{ ...GREEK, label: 'Correlation', per: '0.01', meaning: 'The gain if every correlation rises 0.01.' },
    // The matrix holds each pair twice.
    ofOption: ({ correlationRiskMatrix }) => sum(correlationRiskMatrix.flat()) / 2,
  },
} satisfies Record<string, Computed<Exposure[]>>;

/** Of a position in a scenario, against the base. */
export const PROFIT = {
  pnl: { ...AMOUNT, label: 'P&L', meaning: 'Value plus cash, less the value in the base.' },
  pnlError: { ...ERROR, label: 'P&L error', meaning: 'An upper estimate of its numerical error.' },
  cash: { ...AMOUNT, label: 'Cash', meaning: 'Dividends and settled options, less the cost of what-if trades.' },
} satisfies Record<string, Measure>;

type KeysOf<Table, Trait> = { [Key in keyof Table]: Table[Key] extends Trait ? Key : never }[keyof Table];
type Optional<Table> = KeysOf<Table, { optional: true }>;
type Figures<Table, Key extends keyof Table = keyof Table> = Record<Exclude<Key, Optional<Table>>, number> &
  Partial<Record<Extract<Key, Optional<Table>>, number>>;

export type Exposure = { name: string } & Figures<typeof BY_NAME>;
/** `exposures` are in the order of the legs. */
export type PositionFigures = Figures<typeof BY_POSITION> & { exposures: Exposure[] };
/** The figures that add up over positions. */
export type DeskFigures = Figures<typeof BY_POSITION, KeysOf<typeof BY_POSITION, { adds: 'always' }>>;
export type Profit = Figures<typeof PROFIT>;

export type Keyed<Key> = Measure & { key: Key };

function listOf<Key extends string, Entry>(table: Record<Key, Entry>): (Entry & { key: Key })[] {
  return (Object.keys(table) as Key[]).map((key) => ({ ...table[key], key }));
}

export const NAME_MEASURES = listOf<keyof typeof BY_NAME, Computed<number>>(BY_NAME);
export const POSITION_MEASURES = listOf<keyof typeof BY_POSITION, Computed<Exposure[]>>(BY_POSITION);
export const PROFIT_MEASURES = listOf<keyof Profit, Measure>(PROFIT);
export const TOTAL_MEASURES = POSITION_MEASURES.filter(({ adds }) => adds === 'always') as Keyed<keyof DeskFigures>[];
export const GREEKS = TOTAL_MEASURES.filter(({ kind }) => kind === 'greek');

export function unitOf({ unit, per }: Measure, currency: string): string {
  return (unit ?? currency) + (per ? ` / ${per}` : '');
}

type Holder<Key extends string> = Partial<Record<NoInfer<Key>, number>>;

/** A missing figure reads as NaN, so that any sum or difference that takes it in is missing too. */
export const figureOf = <Key extends string>(figures: Holder<Key>, key: Key): number => figures[key] ?? NaN;

export function totalOf<Key extends string>(items: readonly Holder<Key>[], key: Key): number {
  return items.reduce((total, item) => total + figureOf(item, key), 0);
}

/** Each measure's figure under its key. One that is missing is left out. */
export function figuresOf<Entry extends { key: string }>(
  measures: readonly Entry[],
  figure: (measure: Entry) => number | undefined,
): Record<Entry['key'], number> {
  const figures: Record<string, number> = {};
  for (const measure of measures) {
    const value = figure(measure) ?? NaN;
    if (!Number.isNaN(value)) figures[measure.key] = value;
  }
  return figures;
}

export function sumsOf<Key extends string>(measures: readonly Keyed<Key>[], items: readonly Holder<Key>[]) {
  return figuresOf(measures, ({ key }) => totalOf(items, key));
}
