/** Lays what files told over a calibration that is being edited. What neither knows stays blank. */
import { longDate } from '../../src-main/common/dates.ts';
import { assetNamed, nameKey } from '../../src-main/common/names.ts';
import { listed } from '../../src-main/common/text.ts';
import type { Fit, MarketPatch } from '../service/types.ts';
import {
  assetDraftOf,
  blankAsset,
  correlationEntry,
  curveDraftOf,
  type AssetDraft,
  type MarketDraft,
} from './draft.ts';
import { MODEL_NAMES, varianceDraftOf } from './model-draft.ts';

export interface Patched {
  draft: MarketDraft;
  /** What the trader might not expect. */
  notes: string[];
}

const namesOf = (assets: { name: string }[]) => listed(assets.map(({ name }) => name));
const isCurve = (fit: Fit) => 'tenors' in fit;

/** Whether nothing is left of an earlier fit once a later one is applied. */
function replaces(later: Fit, earlier: Fit): boolean {
  if (isCurve(later)) return isCurve(earlier);
  const keysOf = (fit: Fit) => ('names' in fit ? fit.names : 'name' in fit ? [fit.name] : []).map(nameKey);
  const isSameKind = later.kind === earlier.kind || (later.kind === 'history' && earlier.kind === 'chain');
  return isSameKind && keysOf(earlier).every((key) => keysOf(later).includes(key));
}

function setCorrelations(rows: (AssetDraft | undefined)[], assets: AssetDraft[], matrix: number[][]): void {
  const places = rows.map((row) => (row ? assets.indexOf(row) : -1));
  for (const [i, entries] of matrix.entries()) {
    for (const [j, value] of entries.entries()) {
      if (places[j] >= 0 && places[j] < places[i]) assets[places[i]].correlations[places[j]] = correlationEntry(value);
    }
  }
}

function applyPatch(before: MarketDraft, patch: MarketPatch): Patched {
  const draft = JSON.parse(JSON.stringify(before)) as MarketDraft;
  const hasSpots = patch.assets.some(({ spot }) => spot !== undefined);
  // A new draft's one empty row is only a place to type.
  const isEmpty = draft.assets.length === 1 && draft.assets[0].name === '' && draft.assets[0].spot.text === '';
  if (isEmpty && patch.assets.length > 0) draft.assets = [];
  const { assets } = draft;
  const remodelled: string[] = [];
  const rows = patch.assets.map((asset) => {
    let row = assetNamed(assets, asset.name);
    if (!row && asset.spot === undefined && (hasSpots || !isEmpty)) return undefined;
    if (!row) assets.push((row = { ...blankAsset(assets.length), name: asset.name }));
    if (asset.vol !== undefined && !asset.model && row.model.kind !== 'lognormal') {
      remodelled.push(`${row.name} (${MODEL_NAMES[row.model.kind]})`);
    }
    return Object.assign(row, assetDraftOf(asset));
  });
  setCorrelations(rows, assets, patch.correlation ?? []);
  const others = assets.filter((asset) => !rows.includes(asset));
  const detached = patch.variance ? others.filter(({ model }) => model.kind === 'variance') : [];
  for (const { model } of detached) model.kind = 'lognormal';
  if (patch.variance) draft.variance = varianceDraftOf(patch.variance);
  if (patch.rate !== undefined) draft.rate = curveDraftOf(patch.rate);
  if (patch.asOf && (hasSpots || isEmpty)) draft.asOf = patch.asOf;
  draft.fits = [...draft.fits.filter((fit) => !patch.fits.some((later) => replaces(later, fit))), ...patch.fits];
  draft.fromFiles = true;
  const unknown = patch.assets.filter((_, i) => !rows[i]);
  const hasYield = ({ yield: { flat, steps } }: AssetDraft) =>
    [flat, ...steps.map(({ value }) => value)].some(({ text }) => Number(text) !== 0);
  const twice = patch.assets.filter(
    (asset, i) => asset.dividends && asset.yield === undefined && rows[i] && hasYield(rows[i]),
  );
  const notes = [
    twice.length > 0 &&
      `These dividends come on top of the yield of ${namesOf(twice)}: check that it does not count them too.`,
    unknown.length > 0 && `The dividends of ${namesOf(unknown)} are left out: the calibration has no such name.`,
    remodelled.length > 0 && `The new volatility makes ${listed(remodelled)} lognormal again.`,
    detached.length > 0 &&
      `There is one variance factor, and this fit replaces it: ${namesOf(detached)} will be lognormal.`,
    patch.variance !== undefined &&
      others.length > 0 &&
      `The variance factor does not move ${namesOf(others)}. A basket that mixes the two kinds of name is not valued.`,
    draft.asOf !== before.asOf &&
      !isEmpty &&
      others.length > 0 &&
      `The calibration moves to ${longDate(draft.asOf)}, but ${namesOf(others)} will keep the spots of ${longDate(before.asOf)}.`,
  ];
  return { draft, notes: notes.filter((note) => note !== false) };
}

export function applyPatches(draft: MarketDraft, patches: (MarketPatch | null)[]): Patched {
  return patches.reduce<Patched>(
    (before, patch) => {
      if (!patch || patch.fits.length === 0) return before;
      const after = applyPatch(before.draft, patch);
      return { draft: after.draft, notes: [...before.notes, ...after.notes] };
    },
    { draft, notes: [] },
  );
}
