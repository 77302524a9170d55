/** The calibration being edited. It lives here so that unsaved figures survive a look at another screen. */
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { assetNamed } from '../../src-main/common/names.ts';
import { useMessages } from '../state/messages.ts';
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace, versionName } from '../state/workspace.ts';
import { call } from '../service/connection.ts';
import type { CalibrationDraft, CalibrationSummary, FileBytes, FilesRequest, Settings } from '../service/types.ts';
import { blankAsset, blankDraft, draftOf, type MarketDraft } from './draft.ts';
import { describeSource } from './sources.ts';

export type MarketTab = 'figures' | 'models' | 'sources' | 'versions';

export const useMarket = defineStore('market', () => {
  const [workspace, messages, navigation] = [useWorkspace(), useMessages(), useNavigation()];
  const draft = ref<MarketDraft | null>(null);
  /** The price histories that were added to the draft, to be kept when it is saved. */
  const histories = shallowRef<FilesRequest[]>([]);
  const untouched = ref('null');
  const edited = computed(() => JSON.stringify(draft.value) !== untouched.value);
  const tab = ref<MarketTab>('figures');
  /** Whether the files being loaded were asked for as an addition to the draft. */
  const adding = ref(false);

  function start(from: MarketDraft | null) {
    [draft.value, histories.value] = [from, []];
    untouched.value = JSON.stringify(from);
  }

  const showChosen = () => start(workspace.calibration && draftOf(workspace.calibration));
  watch(
    () => workspace.calibration,
    () => edited.value || showChosen(),
    { immediate: true },
  );

  /** Saves a new version and values the book with it. */
  async function save(calibration: CalibrationDraft, kept: FilesRequest[], settings: Partial<Settings> = {}) {
    const saved = await call('calibrations.save', { draft: calibration, histories: kept });
    await workspace.refresh();
    await workspace.choose({ ...settings, calibrationId: saved.id });
    messages.say(`Saved ${saved.name}, version ${saved.version}.`);
    return saved;
  }

  async function remove({ id, name, version }: CalibrationSummary) {
    await call('calibrations.delete', { id });
    await workspace.refresh();
    messages.say(`Deleted ${name}, version ${version}.`, async () => {
      await call('calibrations.restore', { id });
      await workspace.choose({ calibrationId: id });
    });
  }

  /** Puts a draft on the Market screen, to be completed and saved there. */
  function edit(unsaved: MarketDraft, kept: FilesRequest[]) {
    [draft.value, histories.value] = [unsaved, kept];
    [tab.value, navigation.screen] = ['figures', 'market'];
  }

  /** Adds an empty row for each of these names that the draft lacks. */
  function addNames(names: string[]) {
    const base = draft.value ?? { ...blankDraft(workspace.valuationDate), assets: [] };
    const assets = [...base.assets];
    for (const name of names) {
      if (!assetNamed(assets, name)) assets.push({ ...blankAsset(assets.length), name });
    }
    edit({ ...base, assets }, histories.value);
  }

  function sourceOf({ source }: CalibrationSummary) {
    const parent = workspace.calibrations.find(({ id }) => id === source.basedOn);
    return describeSource(source, parent && versionName(parent));
  }

  function load(files: FileBytes[], asAddition = false) {
    adding.value = asAddition;
    navigation.open({ name: 'history', files });
  }

  return {
    draft,
    histories,
    edited,
    tab,
    adding,
    save,
    remove,
    edit,
    addNames,
    sourceOf,
    load,
    saveEdits: async (calibration: CalibrationDraft, kept = histories.value, settings: Partial<Settings> = {}) =>
      start(draftOf(await save(calibration, kept, settings))),
    discard: showChosen,
    startBlank() {
      start(blankDraft(workspace.valuationDate));
      tab.value = 'figures';
    },
  };
});
