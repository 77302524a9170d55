import { z } from 'zod';
import { ENGINE_VERSION } from '../../../src-engine/index.ts';
import { today } from '../../common/dates.ts';
import { listBackups, takeBackup, takeDailyBackup } from '../../platform/database/backups.ts';
import { joinGeneration, revisionOf } from '../../platform/database/revision.ts';
import type { Handlers, Resources } from '../../platform/dispatcher/handler.ts';
import { VERSION } from '../../platform/installation.ts';
import type { FileBytes } from '../../platform/tables/api.ts';
import { assertWithinLimit, fileBytes, MAX_FILE_BYTES } from '../../platform/tables/options.ts';
import { id, label } from '../../platform/validation.ts';
import { listPortfolios } from '../book/portfolios/storage.ts';
import { listCalibrations } from '../market/calibrations/storage.ts';
import type { RecoveryCalls, WorkspaceCalls } from './api.ts';
import { listDeleted } from './deleted.ts';
import { packWorkspace, WORKSPACE_ENDING } from './file.ts';
import { DELETABLE_KINDS } from './kinds.ts';
import { getSettings, settingsChanges, updateSettings } from './settings.ts';
import { undelete } from './undelete.ts';
import { importWorkspace, previewWorkspace, resetWorkspace, restoreBackup, type Home } from './workspace.ts';

const nothing = z.strictObject({});
const oneFile = z.strictObject({ file: fileBytes });

function bytesOf({ base64 }: FileBytes): Buffer {
  assertWithinLimit([Buffer.byteLength(base64, 'base64')]);
  return Buffer.from(base64, 'base64');
}

export const recoveryHandlers: Handlers<RecoveryCalls, Home> = {
  'backups.list': {
    input: nothing,
    run: (_, { dataDir, db }) => ({ folder: dataDir, damaged: db === null, backups: listBackups(dataDir) }),
  },
  'backups.restore': { input: z.strictObject({ id: label }), run: (input, home) => restoreBackup(home, input.id) },
  'workspace.preview': {
    input: oneFile,
    run: ({ file }, { migrations }) => previewWorkspace(migrations, file.name, bytesOf(file)),
  },
  'workspace.import': { input: oneFile, run: ({ file }, home) => importWorkspace(home, file.name, bytesOf(file)) },
  'workspace.reset': { input: nothing, run: (_, home) => resetWorkspace(home) },
};

export const workspaceHandlers: Handlers<WorkspaceCalls, Home & Resources> = {
  ...recoveryHandlers,
  'app.state': {
    input: nothing,
    run(_, { db, pool }) {
      joinGeneration(db);
      return {
        version: VERSION,
        engineVersion: ENGINE_VERSION,
        workers: pool.workers,
        today: today(),
        settings: getSettings(db),
        portfolios: listPortfolios(db),
        calibrations: listCalibrations(db),
      };
    },
  },
  'settings.update': { input: settingsChanges, run: (changes, { db }) => updateSettings(db, changes) },
  'backups.create': { input: nothing, run: (_, { db }) => takeBackup(db, 'manual') },
  'backups.daily': { input: nothing, run: (_, { db }) => takeDailyBackup(db) },
  'workspace.revision': { input: nothing, run: (_, { db }) => revisionOf(db) },
  'workspace.export': {
    input: nothing,
    async run(_, { db }) {
      const bytes = await packWorkspace(db, MAX_FILE_BYTES, 'Run "frontfix workspace export --out FILE" instead.');
      return { name: `Workspace ${today()}${WORKSPACE_ENDING}`, base64: bytes.toString('base64') };
    },
  },
  'deleted.list': {
    input: z.strictObject({ search: label.optional() }),
    run: ({ search }, { db }) => listDeleted(db, search),
  },
  'deleted.restore': {
    input: z.strictObject({ kind: z.enum(DELETABLE_KINDS), ids: z.array(id).min(1, 'must not be empty') }),
    run({ kind, ids }, { db }) {
      undelete(db, kind, ids);
      return null;
    },
  },
};
