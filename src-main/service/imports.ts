import { z } from 'zod';
import { exportOf } from '../imports/export.ts';
import { commitImport, planImport } from '../imports/plan.ts';
import { importRequest } from '../imports/request.ts';
import { fileName } from '../reports/file-name.ts';
import { undoImport } from '../storage/imports.ts';
import { Ambiguity } from '../tables/options.ts';
import { id } from '../validation.ts';
import { byId } from './deletion.ts';
import type { Handlers } from './handler.ts';

export const importHandlers: Handlers<'imports'> = {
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
