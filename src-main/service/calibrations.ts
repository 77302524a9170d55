import { z } from 'zod';
import type { Market, Problem } from '../api.ts';
import { calibrationDraft, MAX_NAMES, unusualFigures } from '../market/draft.ts';
import { getCalibration, restoreCalibration, saveCalibration } from '../storage/calibrations.ts';
import { readOptions } from '../tables/options.ts';
import { list, name, problemsOf, refusal } from '../validation.ts';
import { byId, deletion } from './deletion.ts';
import type { Caller, Handlers, Resources } from './handler.ts';

const withDraft = z.strictObject({ draft: calibrationDraft });
const file = z.strictObject({ name: z.string().min(1, 'must not be empty'), base64: z.string() });

async function checkCorrelation(
  { correlation }: Market,
  { pool, signal }: Resources & Caller<never>,
): Promise<Problem[]> {
  return (await pool.run('correlationProblems', correlation, 'quick', { signal })).output;
}

export const calibrationHandlers: Handlers<'calibrations'> = {
  'calibrations.get': { input: byId, run: ({ id }, { db }) => getCalibration(db, id) },
  'calibrations.check': {
    input: z.strictObject({ draft: z.unknown() }),
    async run(input, context) {
      const parsed = withDraft.safeParse(input);
      if (!parsed.success) return { problems: problemsOf(parsed.error, input), warnings: [] };
      const { market } = parsed.data.draft;
      return { problems: await checkCorrelation(market, context), warnings: unusualFigures(market) };
    },
  },
  'calibrations.save': {
    input: withDraft,
    async run({ draft }, context) {
      const problems = await checkCorrelation(draft.market, context);
      if (problems.length > 0) throw refusal(problems);
      return saveCalibration(context.db, draft);
    },
  },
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
