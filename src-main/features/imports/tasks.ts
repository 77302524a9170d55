/** Reading and writing files of positions, in a worker. */
import type { ImportRequest } from './api.ts';
import type { ExportRequest } from './template/write.ts';

export const IMPORT_TASKS = {
  readStatement: async (request: Pick<ImportRequest, 'file' | 'options'>) =>
    (await import('./read.ts')).readStatement(request),
  writeTemplate: async (request: ExportRequest) =>
    (await (await import('./template/write.ts')).writeTemplate(request)).toString('base64'),
};

export type ImportTasks = typeof IMPORT_TASKS;
