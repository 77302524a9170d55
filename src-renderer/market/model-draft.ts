/** A name's model and the variance factor, as they are being edited. */
import { entryOf, type Entry, type Reader } from '../forms/reader.ts';
import type { AssetModel, VarianceFactor } from '../service/types.ts';

export type Surface = Extract<AssetModel, { kind: 'localVol' }>;
export type ModelKind = AssetModel['kind'] | 'lognormal';

export const MODEL_NAMES: Record<ModelKind, string> = {
  lognormal: 'Lognormal',
  cev: 'CEV',
  localVol: 'Local volatility',
  variance: 'Variance factor',
};

/** Holds the figures of every kind, so that trying another kind loses nothing. */
export interface ModelDraft {
  kind: ModelKind;
  beta: Entry;
  pivot: Entry;
  correlation: Entry;
  /** Only a fit to an option chain gives one. */
  surface?: Surface;
}

export type VarianceDraft = Record<keyof VarianceFactor, Entry>;

export const VARIANCE_FIELD = 'draft.market.variance';
const DECIMALS = 3;

const entryOrBlank = (value?: number): Entry => (value === undefined ? { text: '' } : entryOf(value, DECIMALS));

export function modelDraftOf(model?: AssetModel): ModelDraft {
  const cev = model?.kind === 'cev' ? model : undefined;
  return {
    kind: model?.kind ?? 'lognormal',
    beta: entryOrBlank(cev?.beta),
    pivot: entryOrBlank(cev?.pivot),
    correlation: entryOrBlank(model?.kind === 'variance' ? model.correlation : undefined),
    ...(model?.kind === 'localVol' && { surface: model }),
  };
}

export const varianceDraftOf = (factor?: VarianceFactor): VarianceDraft => ({
  mean: entryOrBlank(factor?.mean),
  speed: entryOrBlank(factor?.speed),
  volOfVol: entryOrBlank(factor?.volOfVol),
});

export function readModel(field: string, model: ModelDraft, read: Reader): AssetModel | undefined {
  const figure = (key: 'beta' | 'pivot' | 'correlation') => read.entry(`${field}.${key}`, model[key]);
  if (model.kind === 'cev') return { kind: 'cev', beta: figure('beta'), pivot: figure('pivot') };
  if (model.kind === 'variance') return { kind: 'variance', correlation: figure('correlation') };
  return model.kind === 'localVol' ? model.surface : undefined;
}

export function readVariance(draft: VarianceDraft, read: Reader): VarianceFactor {
  const figure = (key: keyof VarianceFactor) => read.entry(`${VARIANCE_FIELD}.${key}`, draft[key]);
  return { mean: figure('mean'), speed: figure('speed'), volOfVol: figure('volOfVol') };
}
