/** A calibration as it is being edited: percentages and text, where the service has decimals. */
import { decimalsFor } from '../../src-main/common/numbers.ts';
import { entryOf, PERCENT, type Entry, type Reader } from '../forms/reader.ts';
import type { Calibration, CalibrationDraft, Fit, MarketAsset, TermStructure } from '../service/types.ts';
import {
  modelDraftOf,
  readModel,
  readVariance,
  varianceDraftOf,
  type ModelDraft,
  type VarianceDraft,
} from './model-draft.ts';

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
  model: ModelDraft;
  /** With each of the assets before this one. */
  correlations: Entry[];
}

export interface MarketDraft {
  basedOn?: number;
  name: string;
  asOf: string;
  rate: CurveDraft;
  assets: AssetDraft[];
  /** Counts only while a name follows it. */
  variance: VarianceDraft;
  fits: Fit[];
  /** Whether files were added since it was last saved. */
  fromFiles: boolean;
}

const CORRELATION_DECIMALS = 3;
const percentEntry = (value: number) => entryOf(value, 2, PERCENT);
const blankCurve = (): CurveDraft => ({ flat: { text: '' }, steps: [] });

export const correlationEntry = (value: number) => entryOf(value, CORRELATION_DECIMALS);

export function curveDraftOf(curve: TermStructure): CurveDraft {
  if (typeof curve === 'number') return { flat: percentEntry(curve), steps: [] };
  const steps = curve.map(({ until, value }) => ({ date: until, value: percentEntry(value) }));
  return { flat: percentEntry(curve[0].value), steps };
}

/** The entries for those figures that are given. A volatility comes with its model. */
export const assetDraftOf = ({ spot, vol, model, dividends, ...rest }: Partial<MarketAsset>): Partial<AssetDraft> => ({
  ...(spot !== undefined && { spot: entryOf(spot, Math.max(2, decimalsFor([spot], 3))) }),
  ...(vol !== undefined && { vol: curveDraftOf(vol), model: modelDraftOf(model) }),
  ...(rest.yield !== undefined && { yield: curveDraftOf(rest.yield) }),
  ...(dividends && { dividends: dividends.map(({ exDate, amount }) => ({ date: exDate, value: entryOf(amount, 2) })) }),
});

export const draftOf = ({ id, name, asOf, source, market }: Calibration): MarketDraft => ({
  basedOn: id,
  name,
  asOf,
  rate: curveDraftOf(market.rate),
  assets: market.assets.map((asset, i) => ({
    ...blankAsset(0),
    ...assetDraftOf(asset),
    name: asset.name,
    correlations: market.correlation[i].slice(0, i).map(correlationEntry),
  })),
  variance: varianceDraftOf(market.variance),
  fits: source.fits ?? [],
  fromFiles: false,
});

/** Its correlations start blank: zero would be a guess that nobody made. */
export const blankAsset = (assetsBefore: number): AssetDraft => ({
  name: '',
  spot: { text: '' },
  vol: blankCurve(),
  yield: curveDraftOf(0),
  dividends: [],
  model: modelDraftOf(),
  correlations: Array.from({ length: assetsBefore }, () => ({ text: '' })),
});

export const blankDraft = (asOf: string): MarketDraft => ({
  name: '',
  asOf,
  rate: blankCurve(),
  assets: [blankAsset(0)],
  variance: varianceDraftOf(),
  fits: [],
  fromFiles: false,
});

export const withoutAsset = (assets: AssetDraft[], index: number): AssetDraft[] =>
  assets.toSpliced(index, 1).map((asset) => ({ ...asset, correlations: asset.correlations.toSpliced(index, 1) }));

export const followsFactor = ({ model }: AssetDraft) => model.kind === 'variance';

export const nameOf = ({ name }: AssetDraft, index: number) => name.trim() || `Name ${index + 1}`;

export const RATE_FIELD = 'draft.market.rate';
export const CORRELATION_FIELD = 'draft.market.correlation';
export const assetField = (index: number, key: keyof MarketAsset) => `draft.market.assets[${index}].${key}`;
export const pairField = (row: number, column: number) => `${CORRELATION_FIELD}[${row}][${column}]`;

export function readCurve(field: string, { flat, steps }: CurveDraft, read: Reader): TermStructure {
  if (steps.length === 0) return read.entry(field, flat, PERCENT);
  return steps.map(({ date, value }, i) => ({
    until: read.date(`${field}[${i}].until`, date),
    value: read.entry(`${field}[${i}].value`, value, PERCENT),
  }));
}

export function readAsset(asset: AssetDraft, index: number, read: Reader): MarketAsset {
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
    model: readModel(assetField(index, 'model'), asset.model, read),
  };
}

export function readCorrelation(assets: AssetDraft[], read: Reader): number[][] {
  const lower = assets.map((asset, i) => asset.correlations.map((entry, j) => read.entry(pairField(i, j), entry)));
  return assets.map((_, i) => assets.map((_, j) => (i === j ? 1 : lower[Math.max(i, j)][Math.min(i, j)])));
}

export const calibrationOf = (draft: MarketDraft, read: Reader): CalibrationDraft => ({
  name: read.text('draft.name', draft.name),
  asOf: read.date('draft.asOf', draft.asOf),
  source: { kind: draft.fromFiles ? 'files' : 'typed', basedOn: draft.basedOn, fits: draft.fits },
  market: {
    rate: readCurve(RATE_FIELD, draft.rate, read),
    assets: draft.assets.map((asset, i) => readAsset(asset, i, read)),
    correlation: readCorrelation(draft.assets, read),
    variance: draft.assets.some(followsFactor) ? readVariance(draft.variance, read) : undefined,
  },
});
