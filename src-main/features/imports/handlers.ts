import { z } from 'zod';
import { fileName } from '../../common/file-name.ts';
import { byId } from '../../platform/dispatcher/deletion.ts';
import type { Handlers, Resources } from '../../platform/dispatcher/handler.ts';
import { Ambiguity } from '../../platform/tables/options.ts';
import { id } from '../../platform/validation.ts';
import type { ImportCalls } from './api.ts';
import { exportOf } from './export.ts';
import { commitImport, planImport } from './plan.ts';
import { importRequest } from './request.ts';
import { undoImport } from './storage.ts';
import type { ImportTasks } from './tasks.ts';

export const importHandlers: Handlers<ImportCalls, Resources<ImportTasks>> = {
  'imports.preview': {
    input: importRequest,
    async run(request, { db, pool, signal }) {
      const { output } = await pool.run('readStatement', request, 'view', { signal });
      return 'question' in output
        ? { status: 'question', ...output }
        : { status: 'read', ...planImport(db, output, request) };
    },
  },
  'imports.commit': {
    input: importRequest.extend({ onOverlap: z.enum(['replace', 'replace-all', 'add', 'skip']).optional() }),
    async run(request, { db, pool, signal }) {
      const { output } = await pool.run('readStatement', request, 'view', { signal });
      if ('question' in output) throw new Ambiguity(output.question);
      return commitImport(db, output, request);
    },
  },
  'imports.undo': { input: byId, run: (input, { db }) => undoImport(db, input.id) },
  'imports.export': {
    input: z.strictObject({ portfolioId: id.nullable(), format: z.enum(['csv', 'xlsx']) }),
    async run({ portfolioId, format }, { db, pool, signal }) {
      const { name, ...contents } = exportOf(db, portfolioId);
      const { output } = await pool.run('writeTemplate', { ...contents, format }, 'view', { signal });
      return { name: fileName(name, `.${format}`), base64: output };
    },
  },
};
