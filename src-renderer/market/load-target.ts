/** What loaded files become: a new calibration, a new version of the current one, or a draft for the editor. */
import { computed, ref, shallowRef, watch } from 'vue';
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace } from '../state/workspace.ts';
import { call } from '../service/connection.ts';
import type { FileBytes, MarketPatch } from '../service/types.ts';
import { blankDraft, calibrationOf, type MarketDraft } from './draft.ts';
import { knownMarket, readWhole } from './known.ts';
import { useLoad } from './load.ts';
import { applyPatches } from './patch.ts';
import { useMarket } from './store.ts';

export function useLoadTarget(firstFiles: FileBytes[]) {
  const [market, workspace, navigation] = [useMarket(), useWorkspace(), useNavigation()];
  const target = ref<'new' | 'current'>('new');
  const current = computed(() => (target.value === 'current' ? market.draft : null));
  const load = useLoad(firstFiles, () => (current.value ? knownMarket(current.value).asOf : undefined));
  const { files, preview, kinds } = load;
  const [name, rate, moveDate] = [ref(''), ref(''), ref(false)];
  const chainPatch = shallowRef<MarketPatch | null>(null);
  const fittingChain = ref(false);
  const chainFiles = computed(() => files.value.filter((_, i) => kinds.value[i] === 'chain'));

  /** Spots make a calibration of their own. Other files join the current one, unless that is only the sample. */
  watch(
    () => kinds.value.join(),
    () => {
      const isReal = workspace.calibration?.source.kind !== 'sample';
      const hasSpots = kinds.value.includes('history') || (kinds.value.includes('chain') && !isReal);
      if (kinds.value.length > 0)
        target.value = market.draft && (!hasSpots || (market.adding && isReal)) ? 'current' : 'new';
      name.value = files.value.at(0)?.name.replace(/\.\w+$/, '') ?? '';
      chainPatch.value = null;
      fittingChain.value = kinds.value.length > 0 && kinds.value.every((kind) => kind === 'chain');
    },
  );

  // The fit rests on the rate and the dividends of the calibration that it goes into.
  watch(target, () => (chainPatch.value = null));

  const patch = computed(() => (preview.value?.status === 'fitted' ? preview.value.patch : null));
  const base = computed(() => current.value ?? blankDraft(workspace.valuationDate));
  const beforeChain = computed(() => applyPatches(base.value, [patch.value]).draft);
  const patched = computed(() => applyPatches(base.value, [patch.value, chainPatch.value]));
  const needsRate = computed(() => knownMarket(patched.value.draft).rate === undefined);
  const ready = computed(() => patch.value !== null && (chainFiles.value.length === 0 || chainPatch.value !== null));
  const hasSpots = computed(() => kinds.value.includes('history') || chainPatch.value !== null);

  const draftWith = (named: string, flatRate: string): MarketDraft => ({
    ...patched.value.draft,
    ...(base.value.name === '' && { name: named }),
    ...(needsRate.value && { rate: { flat: { text: flatRate }, steps: [] } }),
  });
  /** Whether the two fields below are all that is missing. */
  const isComplete = computed(() => readWhole((read) => calibrationOf(draftWith('name', '0'), read)) !== undefined);

  async function save() {
    const draft = draftWith(name.value, rate.value);
    const fresh = load.request.value && kinds.value.includes('history') ? [load.request.value] : [];
    const kept = [...(current.value ? market.histories : []), ...fresh];
    const calibration = readWhole((read) => calibrationOf(draft, read));
    const problems = calibration ? (await call('calibrations.check', { draft: calibration })).problems : [];
    const settings = moveDate.value ? { valuationDate: draft.asOf } : {};
    // Edits that were not saved stay on the Market screen, unless they are part of this.
    const keepsEdits = market.edited && !current.value;
    if (calibration && problems.length === 0) {
      await (keepsEdits ? market.save : market.saveEdits)(calibration, kept, settings);
    } else {
      if (keepsEdits) throw new Error('The Market screen has edits that are not saved. Save or discard them first.');
      if (moveDate.value) await workspace.choose(settings);
      market.edit(draft, kept);
    }
    navigation.screen = 'market';
  }

  return {
    ...{ load, target, current, name, rate, moveDate, chainPatch, fittingChain, chainFiles },
    ...{ patch, base, beforeChain, patched, needsRate, ready, hasSpots, isComplete, save },
  };
}
