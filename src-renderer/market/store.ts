/** The calibration being edited. It lives here so that unsaved figures survive a look at another screen. */
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useMessages } from '../app/messages.ts';
import { useWorkspace } from '../app/workspace.ts';
import { call } from '../service/connection.ts';
import type { CalibrationDraft, CalibrationSummary, Settings } from '../service/types.ts';
import { blankDraft, draftOf, type MarketDraft } from './draft.ts';

export const useMarket = defineStore('market', () => {
  const [workspace, messages] = [useWorkspace(), useMessages()];
  const draft = ref<MarketDraft | null>(null);
  const untouched = ref('null');
  const edited = computed(() => JSON.stringify(draft.value) !== untouched.value);

  function start(from: MarketDraft | null) {
    draft.value = from;
    untouched.value = JSON.stringify(from);
  }

  const showChosen = () => start(workspace.calibration && draftOf(workspace.calibration));
  watch(
    () => workspace.calibration,
    () => edited.value || showChosen(),
    { immediate: true },
  );

  /** Saves a new version and values the book with it. */
  async function save(calibration: CalibrationDraft, settings: Partial<Settings> = {}) {
    const saved = await call('calibrations.save', { draft: calibration });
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

  return {
    draft,
    edited,
    save,
    remove,
    saveEdits: async (calibration: CalibrationDraft) => start(draftOf(await save(calibration))),
    discard: showChosen,
    startBlank: () => start(blankDraft(workspace.valuationDate)),
  };
});
