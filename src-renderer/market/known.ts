import { createReader, type Reader } from '../forms/reader.ts';
import type { KnownMarket } from '../service/types.ts';
import { RATE_FIELD, readAsset, readCurve, type MarketDraft } from './draft.ts';

/** Undefined if any of it is blank or mistyped. */
export function readWhole<Value>(read: (reader: Reader) => Value): Value | undefined {
  const reader = createReader();
  const value = read(reader);
  return reader.slips.length === 0 ? value : undefined;
}

/** What a draft can tell the fit of an option chain. */
export const knownMarket = (draft: MarketDraft): KnownMarket => ({
  asOf: readWhole((read) => read.date('', draft.asOf)),
  rate: readWhole((read) => readCurve(RATE_FIELD, draft.rate, read)),
  assets: draft.assets.flatMap((asset, i) => readWhole((read) => readAsset(asset, i, read)) ?? []),
});
