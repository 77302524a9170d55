/** A calibration as it is being edited: percentages and text, where the service has decimals. */
import { decimalsFor } from '../format/numbers.ts';
import { entryOf, PERCENT, type Entry, type Reader } from '../forms/reader.ts';
import type { Calibration, CalibrationDraft, MarketAsset, TermStructure } from '../service/types.ts';

export interface DatedEntry {
  date: string;
  value: Entry;
}

/** With no steps it is flat. */
export interface CurveDraft {
  flat: Entry;
  steps: DatedEntry[];
}

export interface AssetDraft {
  name: string;
  spot: Entry;
  vol: CurveDraft;
  yield: CurveDraft;
  dividends: DatedEntry[];
  /** With each of the assets before this one. */
  correlations: Entry[];
}

export interface MarketDraft {
  basedOn?: number;
  name: string;
  asOf: string;
  rate: CurveDraft;
  assets: AssetDraft[];
}

const CORRELATION_DECIMALS = 3;
const percentEntry = (value: number) => entryOf(value, 2, PERCENT);
const blankCurve = (): CurveDraft => ({ flat: { text: '' }, steps: [] });

function curveDraftOf(curve: TermStructure): CurveDraft {
  if (typeof curve === 'number') return { flat: percentEntry(curve), steps: [] };
  const steps = curve.map(({ until, value }) => ({ date: until, value: percentEntry(value) }));
  return { flat: percentEntry(curve[0].value), steps };
}

export const draftOf = ({ id, name, asOf, market }: Calibration): MarketDraft => ({
  basedOn: id,
  name,
  asOf,
  rate: curveDraftOf(market.rate),
  assets: market.assets.map((asset, i) => ({
    name: asset.name,
    spot: entryOf(asset.spot, Math.max(2, decimalsFor([asset.spot], 3))),
    vol: curveDraftOf(asset.vol),
    yield: curveDraftOf(asset.yield),
    dividends: asset.dividends.map(({ exDate, amount }) => ({ date: exDate, value: entryOf(amount, 2) })),
    correlations: market.correlation[i].slice(0, i).map((value) => entryOf(value, CORRELATION_DECIMALS)),
  })),
});

/** Its correlations start blank: zero would be a guess that nobody made. */
export const blankAsset = (assetsBefore: number): AssetDraft => ({
  name: '',
  spot: { text: '' },
  vol: blankCurve(),
  yield: curveDraftOf(0),
  dividends: [],
  correlations: Array.from({ length: assetsBefore }, () => ({ text: '' })),
});

export const blankDraft = (asOf: string): MarketDraft => ({
  name: '',
  asOf,
  rate: blankCurve(),
  assets: [blankAsset(0)],
});

export const withoutAsset = (assets: AssetDraft[], index: number): AssetDraft[] =>
  assets.toSpliced(index, 1).map((asset) => ({ ...asset, correlations: asset.correlations.toSpliced(index, 1) }));

export const nameOf = ({ name }: AssetDraft, index: number) => name.trim() || `Name ${index + 1}`;

export const RATE_FIELD = 'draft.market.rate';
export const CORRELATION_FIELD = 'draft.market.correlation';
export const assetField = (index: number, key: keyof MarketAsset) => `draft.market.assets[${index}].${key}`;
export const pairField = (row: number, column: number) => `${CORRELATION_FIELD}[${row}][${column}]`;

function readCurve(field: string, { flat, steps }: CurveDraft, read: Reader): TermStructure {
  if (steps.length === 0) return read.entry(field, flat, PERCENT);
  return steps.map(({ date, value }, i) => ({
    until: read.date(`${field}[${i}].until`, date),
    value: read.entry(`${field}[${i}].value`, value, PERCENT),
  }));
}

function readAsset(asset: AssetDraft, index: number, read: Reader): MarketAsset {
  const dividends = assetField(index, 'dividends');
  return {
    name: read.text(assetField(index, 'name'), asset.name),
    spot: read.entry(assetField(index, 'spot'), asset.spot),
    vol: readCurve(assetField(index, 'vol'), asset.vol, read),
    yield: readCurve(assetField(index, 'yield'), asset.yield, read),
    dividends: asset.dividends.map(({ date, value }, i) => ({
      exDate: read.date(`${dividends}[${i}].exDate`, date),
      amount: read.entry(`${dividends}[${i}].amount`, value),
    })),
  };
}

export function readCorrelation(assets: AssetDraft[], read: Reader): number[][] {
  const lower = assets.map((asset, i) => asset.correlations.map((entry, j) => read.entry(pairField(i, j), entry)));
  return assets.map((_, i) => assets.map((_, j) => (i === j ? 1 : lower[Math.max(i, j)][Math.min(i, j)])));
}

export const calibrationOf = (draft: MarketDraft, read: Reader): CalibrationDraft => ({
  name: read.text('draft.name', draft.name),
  asOf: read.date('draft.asOf', draft.asOf),
  source: { kind: 'typed', basedOn: draft.basedOn },
  market: {
    rate: readCurve(RATE_FIELD, draft.rate, read),
    assets: draft.assets.map((asset, i) => readAsset(asset, i, read)),
    correlation: readCorrelation(draft.assets, read),
  },
});
