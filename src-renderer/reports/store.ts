/** The export that is under way, which goes on while another screen is shown. */
import { defineStore } from 'pinia';
import { ref } from 'vue';
import { useMessages } from '../state/messages.ts';
import { saveFile } from '../components/save-file.ts';
import { call } from '../service/connection.ts';
import { createLatest } from '../service/latest.ts';
import type { InputOf } from '../service/types.ts';

export const CHART_COUNTS = [0, 4, 12, 40];

export const useReports = defineStore('reports', () => {
  const messages = useMessages();
  const exporting = createLatest(async (input: InputOf<'reports.export'>, signal, { report }) => {
    const file = await call('reports.export', input, { signal, onEvent: ({ progress }) => report(progress) });
    messages.say((await saveFile(file)) ? `Exported ${file.name}.` : 'The report was not saved.');
  });
  const { pending, progress, problem, run, cancel } = exporting;
  return { charts: ref(12), pending, progress, problem, run, cancel };
});
