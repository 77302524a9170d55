/** The data as a whole: settings, backups, workspace files, what was deleted, and what other processes change. */
import type { IsoDate } from '../../common/dates.ts';
import type { Backup, DeletableKind, Revision, WorkspaceContents } from '../../platform/database/api.ts';
import type { Call, Nothing } from '../../platform/dispatcher/api.ts';
import type { FileBytes } from '../../platform/tables/api.ts';
import type { Portfolio } from '../book/portfolios/api.ts';
import type { CalibrationSummary } from '../market/calibrations/api.ts';

export interface Settings {
  /** Null only when there is none to select. */
  portfolioId: number | null;
  calibrationId: number | null;
  /** Null follows the calendar. */
  valuationDate: IsoDate | null;
  theme: 'system' | 'light' | 'dark';
}

export interface AppState {
  version: string;
  engineVersion: string;
  workers: number;
  /** By this machine's clock and time zone. */
  today: IsoDate;
  settings: Settings;
  portfolios: Portfolio[];
  /** Newest first. */
  calibrations: CalibrationSummary[];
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

export interface DeletedItem {
  kind: DeletableKind;
  /** Several only for the positions that one import, or its undoing, deleted together. */
  ids: number[];
  name: string;
  detail: string;
  /** An ISO 8601 instant. */
  deletedAt: string;
}

export interface DeletedList {
  items: DeletedItem[];
  total: number;
}

/** These also work while the database is damaged. */
export interface RecoveryCalls {
  'backups.list': Call<Nothing, BackupList>;
  /** Like `workspace.import` and `workspace.reset`, it first keeps what it replaces. */
  'backups.restore': Call<{ id: string }, Replacement>;
  /** Checks the file as an import would, and changes nothing. */
  'workspace.preview': Call<{ file: FileBytes }, WorkspaceContents>;
  'workspace.import': Call<{ file: FileBytes }, Replacement>;
  /** Starts afresh, with the sample book. */
  'workspace.reset': Call<Nothing, Replacement>;
}

export interface WorkspaceCalls extends RecoveryCalls {
  'app.state': Call<Nothing, AppState>;
  'settings.update': Call<Partial<Settings>, Settings>;

  'backups.create': Call<Nothing, Backup>;
  /** Takes a backup if the newest is a day old and something has changed since. */
  'backups.daily': Call<Nothing, Backup | null>;

  'workspace.revision': Call<Nothing, Revision>;
  'workspace.export': Call<Nothing, FileBytes>;

  /** The newest 500 of the `total` that have `search` in their kind, name or detail. */
  'deleted.list': Call<{ search?: string }, DeletedList>;
  'deleted.restore': Call<Pick<DeletedItem, 'kind' | 'ids'>, null>;
}
