import { z } from 'zod';
import type { Problem } from '../../common/failure.ts';
import { byId, deletion } from '../../platform/dispatcher/deletion.ts';
import type { Caller, Handlers, Resources } from '../../platform/dispatcher/handler.ts';
import { fileBytes, readOptions } from '../../platform/tables/options.ts';
import { label, list, problemsOf, refusal } from '../../platform/validation.ts';
import type { CalibrationCalls, FilesRequest, Market } from './calibrations/api.ts';
import { calibrationDraft, correlationMatrix, MAX_NAMES, unusualFigures } from './calibrations/draft.ts';
import { fitChoices } from './calibrations/fit-choices.ts';
import { historyCoverage } from './calibrations/history-storage.ts';
import { getCalibration, restoreCalibration, saveCalibration } from './calibrations/storage.ts';
import type { MarketTasks } from './tasks.ts';

const withDraft = z.strictObject({ draft: calibrationDraft });

const filesRequest: z.ZodType<FilesRequest> = z.strictObject({
  files: list(fileBytes, 1, MAX_NAMES),
  options: readOptions.optional(),
  givenNames: list(label, 0, MAX_NAMES).optional(),
  ...fitChoices,
});

async function checkCorrelation(
  market: Market,
  { pool, signal }: Resources<MarketTasks> & Caller<never>,
): Promise<Problem[]> {
  return (await pool.run('correlationProblems', market, 'quick', { signal })).output;
}

export const calibrationHandlers: Handlers<CalibrationCalls, Resources<MarketTasks>> = {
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
    input: withDraft.extend({ histories: z.array(filesRequest).optional() }),
    async run({ draft, histories }, context) {
      const { db, pool, signal } = context;
      const problems = await checkCorrelation(draft.market, context);
      if (problems.length > 0) throw refusal(problems);
      const prices = histories?.length ? (await pool.run('pricesToKeep', histories, 'view', { signal })).output : [];
      return saveCalibration(db, draft, prices);
    },
  },
  'calibrations.delete': deletion('calibration'),
  'calibrations.restore': { input: byId, run: ({ id }, { db }) => restoreCalibration(db, id) },
  'calibrations.preview': {
    input: filesRequest,
    run: async (request, { pool, signal }) => (await pool.run('previewFiles', request, 'view', { signal })).output,
  },
  'calibrations.nearestCorrelation': {
    input: z.strictObject({
      correlation: correlationMatrix.refine(
        (rows) => rows.length > 0 && rows.every((row) => row.length === rows.length),
        'must be square',
      ),
    }),
    run: async ({ correlation }, { pool, signal }) =>
      (await pool.run('nearestCorrelation', correlation, 'view', { signal })).output,
  },
  'calibrations.history': { input: byId, run: ({ id }, { db }) => historyCoverage(db, getCalibration(db, id).id) },
};
