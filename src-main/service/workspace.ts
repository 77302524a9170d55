import { z } from 'zod';
import type { CallName, FileBytes, InputOf, OutputOf } from '../api.ts';
import { today } from '../dates.ts';
import { listBackups, takeBackup, takeDailyBackup } from '../storage/backups.ts';
import { revisionOf } from '../storage/revision.ts';
import { assertWithinLimit, fileBytes, MAX_FILE_BYTES } from '../tables/options.ts';
import { packWorkspace, WORKSPACE_ENDING } from '../workspace/file.ts';
import { importWorkspace, previewWorkspace, resetWorkspace, restoreBackup, type Home } from '../workspace/workspace.ts';
import { label } from '../validation.ts';
import type { Handlers } from './handler.ts';

export type RecoveryCall = `backups.${'list' | 'restore'}` | `workspace.${'preview' | 'import' | 'reset'}`;

interface HomeHandler<Name extends CallName> {
  input: z.ZodType<InputOf<Name>>;
  run(input: InputOf<Name>, home: Home): OutputOf<Name> | Promise<OutputOf<Name>>;
}

const nothing = z.strictObject({});
const oneFile = z.strictObject({ file: fileBytes });

function bytesOf({ base64 }: FileBytes): Buffer {
  assertWithinLimit([Buffer.byteLength(base64, 'base64')]);
  return Buffer.from(base64, 'base64');
}

/** These also work while the database is damaged. */
export const recoveryHandlers: { [Name in RecoveryCall]: HomeHandler<Name> } = {
  'backups.list': {
    input: nothing,
    run: (_, { dataDir, db }) => ({ folder: dataDir, damaged: db === null, backups: listBackups(dataDir) }),
  },
  'backups.restore': { input: z.strictObject({ id: label }), run: ({ id }, home) => restoreBackup(home, id) },
  'workspace.preview': {
    input: oneFile,
    run: ({ file }, { migrations }) => previewWorkspace(migrations, file.name, bytesOf(file)),
  },
  'workspace.import': { input: oneFile, run: ({ file }, home) => importWorkspace(home, file.name, bytesOf(file)) },
  'workspace.reset': { input: nothing, run: (_, home) => resetWorkspace(home) },
};

export const workspaceHandlers: Handlers<'backups' | 'workspace'> = {
  ...recoveryHandlers,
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
};
