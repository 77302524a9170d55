/** The database as the screens see it: what it holds, its backups, and how often it has changed. */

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

/** Counters that only grow while the service runs. */
export interface Revision {
  /** Of replacements of the whole workspace. After one, ids mean other things: changes are refused until `app.state`. */
  generation: number;
  /** Of changed rows. */
  changes: number;
  /** Of those, the ones that this service did not make. */
  outsideChanges: number;
}
