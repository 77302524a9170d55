import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { availableViews, type Job, type ViewRequest } from '../../../../src-engine/index.ts';
import { watching, type Handlers } from '../../../platform/dispatcher/handler.ts';
import { date, id, problem, refusal } from '../../../platform/validation.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { getCalibration } from '../../market/calibrations/storage.ts';
import { listPositions } from '../positions/storage.ts';
import { optionRequest } from '../positions/terms.ts';
import type { OptionRequest, ValuationCalls } from './api.ts';
import { valueBook } from './book.ts';
import { draftValuation, finalValuation } from './option.ts';
import { resolveOption, type ResolvedOption } from './resolve.ts';

const leg = z.int().min(0, 'must not be negative');
const range = z.tuple([z.number(), z.number()]);
export const viewRequest = z.discriminatedUnion(
  'kind',
  [
    z.strictObject({ kind: z.enum(['time', 'simplex', 'moves']) }),
    z.strictObject({ kind: z.literal('mix'), first: leg, second: leg }),
    z.strictObject({
      kind: z.literal('plane'),
      first: leg,
      second: leg,
      firstFrameOnly: z.boolean().optional(),
      keepRanges: z.tuple([range, range]).optional(),
    }),
    z.strictObject({ kind: z.literal('profile'), asset: leg }),
  ],
  { error: 'must be a kind of view' },
);

function resolve(db: Database, { terms, calibrationId, valuationDate }: OptionRequest): ResolvedOption {
  return resolveOption(terms, new NamedMarket(getCalibration(db, calibrationId).market), valuationDate);
}

function assertDrawable(job: Job, { kind }: ViewRequest): void {
  if (!availableViews(job).includes(kind)) throw refusal([problem('view.kind', kind, 'does not apply to this option')]);
}

export const valuationHandlers: Handlers<ValuationCalls> = {
  'book.value': {
    input: z.strictObject({
      portfolioId: id,
      calibrationId: id.nullable(),
      valuationDate: date,
      changesOnly: z.boolean().optional(),
    }),
    run: ({ portfolioId, calibrationId, valuationDate, changesOnly }, { db, valuer, signal, emit }) =>
      valueBook(valuer, {
        positions: listPositions(db, portfolioId),
        calibration: calibrationId === null ? null : getCalibration(db, calibrationId),
        date: valuationDate,
        signal,
        onUpdate: emit,
        changesOnly,
      }),
  },
  'option.value': {
    input: optionRequest,
    async run(request, { db, valuer, signal, emit }) {
      const option = resolve(db, request);
      const provisional = await draftValuation(valuer, option, signal);
      if (provisional) emit({ progress: 0, provisional });
      return finalValuation(valuer, option, watching({ signal, emit }));
    },
  },
  'option.view': {
    input: optionRequest.extend({ view: viewRequest }),
    run(request, { db, valuer, signal }) {
      const { job } = resolve(db, request);
      assertDrawable(job, request.view);
      return valuer.view(job, request.view, { signal });
    },
  },
  'option.verify': {
    input: optionRequest,
    run(request, { db, valuer, signal, emit }) {
      // Asking for the boundary refines the solve, so the price that is verified is the one in the book.
      const job: Job = { ...resolve(db, request).job, outputs: ['boundary', 'bounds', 'hedging'] };
      return valuer.value(job, watching({ signal, emit }));
    },
  },
};
