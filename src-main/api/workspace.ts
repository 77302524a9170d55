/** Keeping the data safe: backups, workspace files, what was deleted, and what other processes change. */
import type { FileBytes } from './calibrations.ts';
import type { Call, Nothing } from './call.ts';

export type DeletableKind = 'portfolio' | 'position' | 'calibration' | 'scenario' | 'run';

/** How many there are of each, leaving out the deleted ones. */
export type WorkspaceContents = Record<`${DeletableKind}s`, number>;

export type BackupReason = 'manual' | 'daily' | 'before-upgrade' | 'before-restore' | 'before-import' | 'before-reset';

export interface Backup {
  id: string;
  /** An ISO 8601 instant. */
  createdAt: string;
  reason: BackupReason;
  bytes: number;
  /** Null if the backup cannot be read. */
  contents: WorkspaceContents | null;
}

export interface BackupList {
  /** The data folder, for the user to read. No call takes a path. */
  folder: string;
  /** While the database is damaged, the service answers only the calls that list backups or replace the workspace. */
  damaged: boolean;
  /** Newest first. */
  backups: Backup[];
}

/** What a workspace holds after it was replaced, and where the old one went. */
export interface Replacement {
  contents: WorkspaceContents;
  /** The backup of the old one; null if it was damaged. */
  backupId: string | null;
  /** The folder that keeps the old one, if it was damaged. */
  damagedKeptIn: string | null;
}

/** Counters that only grow while the service runs. */
export interface Revision {
  /** Of replacements of the whole workspace. After one, ids mean other things: changes are refused until `app.state`. */
  generation: number;
  /** Of changed rows. */
  changes: number;
  /** Of those, the ones that this service did not make. */
  outsideChanges: number;
}

export interface DeletedItem {
  kind: DeletableKind;
  /** Several only for the positions that one import, or its undoing, deleted together. */
  ids: number[];
  name: string;
  detail: string;
  /** An ISO 8601 instant. */
  deletedAt: string;
}

export interface WorkspaceCalls {
  'backups.list': Call<Nothing, BackupList>;
  'backups.create': Call<Nothing, Backup>;
  /** Takes a backup if the newest is a day old and something has changed since. */
  'backups.daily': Call<Nothing, Backup | null>;
  /** Like `workspace.import` and `workspace.reset`, it first keeps what it replaces. */
  'backups.restore': Call<{ id: string }, Replacement>;

  'workspace.revision': Call<Nothing, Revision>;
  'workspace.export': Call<Nothing, FileBytes>;
  /** Checks the file as an import would, and changes nothing. */
  'workspace.preview': Call<{ file: FileBytes }, WorkspaceContents>;
  'workspace.import': Call<{ file: FileBytes }, Replacement>;
  /** Starts afresh, with the sample book. */
  'workspace.reset': Call<Nothing, Replacement>;

  /** The newest 500 of the `total` that have `search` in their kind, name or detail. */
  'deleted.list': Call<{ search?: string }, { items: DeletedItem[]; total: number }>;
  'deleted.restore': Call<Pick<DeletedItem, 'kind' | 'ids'>, null>;
}
