/** Bringing positions in from a file, and writing them out. */
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { fixed } from '../../../src-main/common/numbers.ts';
import { counted } from '../../../src-main/common/text.ts';
import { useMessages } from '../../state/messages.ts';
import { useNavigation } from '../../state/navigation.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useBook } from '../store.ts';
import { saveFile } from '../../components/save-file.ts';
import { call } from '../../service/connection.ts';
import type { ExportFormat, FileBytes, ImportOutcome, InputOf } from '../../service/types.ts';

/** In characters of base 64. A larger file is a price history, and is not worth reading twice to make sure. */
const LARGEST_STATEMENT = 8e6;

function describe({ added, removed, skipped }: ImportOutcome, file: string, lacking: number): string {
  const replacing = removed > 0 ? `, in place of ${fixed(removed, 0)}` : '';
  const skipping = skipped > 0 ? `; ${fixed(skipped, 0)} already there` : '';
  const leaving = lacking > 0 ? `; ${counted(lacking, 'holding')} left out` : '';
  return `Imported ${counted(added, 'position')} from ${file}${replacing}${skipping}${leaving}.`;
}

export const useImports = defineStore('imports', () => {
  const [workspace, messages, navigation, book] = [useWorkspace(), useMessages(), useNavigation(), useBook()];
  /** What the import dialog opens with; null while it is closed. */
  const opening = shallowRef<FileBytes[] | null>(null);

  function open(files: FileBytes[] = []) {
    if (navigation.dialog) return;
    navigation.screen = 'book';
    opening.value = files;
  }

  /** Opens the dialog on files that were dropped anywhere, if they are one list of positions. */
  async function takeIfPositions(files: FileBytes[]): Promise<boolean> {
    const [file] = files;
    if (opening.value) open([file]);
    else if (files.length === 1 && file.base64.length <= LARGEST_STATEMENT) {
      // A refusal only says that it is another kind of file. So may a workbook whose sheet is not chosen yet be.
      const preview = await call('imports.preview', { file, portfolio: 'Any' }).catch(() => null);
      if (preview && (preview.status === 'read' || preview.question.option !== 'sheet')) open(files);
    }
    return opening.value !== null;
  }

  /** `lacking` counts the file's holdings that cannot be read or booked. */
  async function commit(request: InputOf<'imports.commit'>, lacking: number) {
    const outcome = await call('imports.commit', request);
    const { importId: id, portfolio } = outcome;
    await workspace.refresh();
    await workspace.choose({ portfolioId: portfolio.id });
    const text = describe(outcome, request.file.name, lacking);
    if (id === null) messages.say(text);
    else book.changed(text, null, () => call('imports.undo', { id }).then(() => null));
  }

  return {
    opening,
    open,
    close: () => (opening.value = null),
    takeIfPositions,
    commit,
    /** With no portfolio, the template's examples. */
    save: async (portfolioId: number | null, format: ExportFormat) =>
      saveFile(await call('imports.export', { portfolioId, format })),
  };
});
