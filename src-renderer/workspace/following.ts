/** Keeps the window true to the database, whichever process changes it, and keeps the daily backup going. */
import { useMessages } from '../state/messages.ts';
import { useWorkspace } from '../state/workspace.ts';
import { useBook } from '../book/store.ts';
import { useScenarios } from '../scenarios/store.ts';
import { messageOf } from '../service/client.ts';
import { call, disconnected } from '../service/connection.ts';
import type { Revision } from '../service/types.ts';

const LOOK_MS = 1000;
/** The service decides whether a backup is due. Asking first after a minute leaves the start alone. */
const BACKUP_MS = 60_000;
const NOTE_KEY = 'note-after-reload';

let reloading = false;

/** After a replacement every id that the page holds means something else, so nothing of the page is kept. */
export function reloadSaying(note: string) {
  sessionStorage.setItem(NOTE_KEY, note);
  reloading = true;
  location.reload();
}

/** Asks again for everything that the screens show. */
export async function showStored() {
  useBook().revalue();
  await Promise.all([useWorkspace().refresh(), useScenarios().refresh()]);
}

function react(before: Revision, now: Revision) {
  if (now.generation !== before.generation) {
    reloadSaying('The workspace was replaced. The one before it is under Data, Backups.');
    return;
  }
  // Another tab shares this page's service. A page without the focus is not the one that made the change.
  const byAnotherTab = now.changes !== before.changes && !document.hasFocus();
  if (now.outsideChanges !== before.outsideChanges || byAnotherTab) void showStored();
}

async function watchRevisions(seen?: Revision) {
  const isOpen = useWorkspace().problem === null;
  // A failure here is also the failure of whatever the user asks next, which reports it.
  const now = isOpen ? await call('workspace.revision', {}).catch(() => seen) : seen;
  if (reloading || disconnected.value) return;
  if (seen && now) react(seen, now);
  setTimeout(() => void watchRevisions(now), LOOK_MS);
}

/** A failure is told once, not every minute. */
function keepBackingUp() {
  let hasFailed = false;
  async function backUpIfDue() {
    try {
      await call('backups.daily', {});
      hasFailed = false;
    } catch (error) {
      if (!hasFailed) useMessages().fail(`The daily backup was not taken. ${messageOf(error)}`);
      hasFailed = true;
    }
  }
  setInterval(() => disconnected.value || !useWorkspace().state || void backUpIfDue(), BACKUP_MS);
}

/** Call it before anything else is read, so that no change falls between that and the first look. */
export function followStorage() {
  void watchRevisions();
  keepBackingUp();
  const note = sessionStorage.getItem(NOTE_KEY);
  sessionStorage.removeItem(NOTE_KEY);
  if (note) useMessages().say(note);
}
