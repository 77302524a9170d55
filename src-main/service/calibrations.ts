import { z } from 'zod';
import { calibrationDraft, MAX_NAMES, unusualFigures } from '../market/draft.ts';
import { getCalibration, restoreCalibration, saveCalibration } from '../storage/calibrations.ts';
import { readOptions } from '../tables/options.ts';
import { list, name, problemsOf } from '../validation.ts';
import { byId, deletion } from './deletion.ts';
import type { Handlers } from './handler.ts';

const withDraft = z.strictObject({ draft: calibrationDraft });
const file = z.strictObject({ name: z.string().min(1, 'must not be empty'), base64: z.string() });

export const calibrationHandlers: Handlers<'calibrations'> = {
  'calibrations.get': { input: byId, run: ({ id }, { db }) => getCalibration(db, id) },
  'calibrations.check': {
    input: z.strictObject({ draft: z.unknown() }),
    run(input) {
      const parsed = withDraft.safeParse(input);
      if (!parsed.success) return { problems: problemsOf(parsed.error, input), warnings: [] };
      return { problems: [], warnings: unusualFigures(parsed.data.draft.market) };
    },
  },
  'calibrations.save': { input: withDraft, run: ({ draft }, { db }) => saveCalibration(db, draft) },
  'calibrations.delete': deletion('calibration'),
  'calibrations.restore': { input: byId, run: ({ id }, { db }) => restoreCalibration(db, id) },
  'calibrations.previewHistory': {
    input: z.strictObject({
      files: list(file, 1, MAX_NAMES),
      names: z.array(name).optional(),
      window: z.int().min(2, 'must be at least 2').optional(),
      options: readOptions.optional(),
    }),
    run: async (request, { pool, signal }) => (await pool.run('previewHistory', request, 'view', { signal })).output,
  },
};
