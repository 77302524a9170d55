/** What reaches the app from outside any one screen: keys, the native menu, and dropped files. */
import { useBook } from '../book/store.ts';
import { useImports } from '../book/imports/store.ts';
import { readFiles } from '../market/files.ts';
import { onMenuCommand } from '../service/connection.ts';
import type { FileBytes, MenuCommand } from '../service/types.ts';
import { focusByKey, isField, moveFocus } from './focus.ts';
import { useMessages } from '../state/messages.ts';
import { useNavigation } from '../state/navigation.ts';
import { SCREENS } from './screens.ts';
import { useWorkspace } from '../state/workspace.ts';

export const KEYS = [
  { keys: `1 to ${SCREENS.length}`, does: `Show ${SCREENS.map(({ label }) => label).join(', ')}` },
  { keys: 'P, C, V', does: 'Go to the portfolio, the calibration or the valuation date' },
  { keys: 'N', does: 'Book a new position' },
  { keys: 'I', does: 'Import positions' },
  { keys: 'L', does: 'Load market files' },
  { keys: '[ and ]', does: 'Select the previous or the next position' },
  { keys: 'Enter', does: 'In the Book, open the position; on a heading, sort by it' },
  { keys: 'E', does: 'Edit the selected position' },
  { keys: 'D', does: 'Duplicate the selected position' },
  { keys: 'Delete', does: 'Delete the selected position' },
  { keys: 'Arrows', does: 'Move a slider; on a chart, read its figures (faster with Shift)' },
  { keys: 'Ctrl+C', does: 'Copy the table in focus, or under the pointer, for a spreadsheet' },
  { keys: 'Ctrl+Z', does: 'Undo the last change to the book, or the last deletion' },
  { keys: 'F6', does: 'Skip past the table or list in focus; with Shift, back before it' },
  { keys: '↑ and ↓', does: 'In a table of fields, go to the row above or below' },
  { keys: 'Esc', does: 'Close a dialog, or leave a field so that these keys work again' },
  { keys: '?', does: 'Show these keys' },
];

function obey(command: MenuCommand) {
  const navigation = useNavigation();
  if (command.name === 'show') navigation.screen = command.screen;
  else if (command.name === 'load-history') navigation.open({ name: 'history', files: command.files });
  else if (command.name === 'new-position' && useWorkspace().portfolio)
    navigation.open({ name: 'ticket', position: null });
  else navigation.open({ name: 'portfolio', portfolio: null });
}

function actionOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): (() => unknown) | undefined {
  const [navigation, book] = [useNavigation(), useBook()];
  if ((ctrlKey || metaKey) && key === 'z' && !shiftKey) return useMessages().undoLast;
  if (ctrlKey || metaKey || altKey) return undefined;
  const screen = SCREENS.find((_, i) => key === String(i + 1));
  if (screen) return () => (navigation.screen = screen.name);
  const anywhere = {
    n: () => obey({ name: 'new-position' }),
    i: () => useImports().open(),
    l: () => obey({ name: 'load-history', files: [] }),
    p: () => focusByKey('p'),
    c: () => focusByKey('c'),
    v: () => focusByKey('v'),
    '?': () => navigation.open({ name: 'keys' }),
  };
  const onSelected = {
    '[': () => book.step(-1),
    ']': () => book.step(1),
    e: book.editSelected,
    d: book.duplicateSelected,
    delete: book.deleteSelected,
  };
  const showsSelected = navigation.screen === 'book' || navigation.screen === 'position';
  const actions: Partial<Record<string, () => unknown>> = { ...anywhere, ...(showsSelected && onSelected) };
  return actions[key.toLowerCase()];
}

function onKey(event: KeyboardEvent) {
  if (isField(event.target) || event.repeat || document.querySelector('dialog[open]')) return;
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  Promise.resolve(action()).catch(useMessages().fail);
}

async function takeFiles(files: FileBytes[]) {
  if (!(await useImports().takeIfPositions(files))) obey({ name: 'load-history', files });
}

function onDrop(event: DragEvent) {
  const dropped = [...(event.dataTransfer?.files ?? [])];
  if (dropped.length === 0) return;
  event.preventDefault();
  readFiles(dropped).then(takeFiles).catch(useMessages().fail);
}

export function listenForCommands() {
  onMenuCommand(obey);
  addEventListener('keydown', onKey);
  addEventListener('keydown', moveFocus);
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', onDrop);
}
