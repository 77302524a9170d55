import { z } from 'zod';
import type { Progress } from '../../../src-engine/index.ts';
import { fileName } from '../../common/file-name.ts';
import type { Handlers, Resources } from '../../platform/dispatcher/handler.ts';
import { source } from '../risk/scenarios/handlers.ts';
import type { ScenarioTasks } from '../risk/scenarios/tasks.ts';
import type { ReportCalls } from './api.ts';
import { boundariesFor, chartedOptions } from './charted.ts';
import { gather } from './gather.ts';
import { MOST_CHARTS } from './limits.ts';
import type { ReportTasks } from './tasks.ts';

const CHARTS_RULE = `must be between 0 and ${MOST_CHARTS}`;
const request = z.strictObject({
  source,
  charts: z.int().min(0, CHARTS_RULE).max(MOST_CHARTS, CHARTS_RULE).optional(),
});

/** The progress at which an export has its figures, and then its boundaries. The rest is writing the file. */
const [VALUED, CHARTED] = [0.5, 0.9];

export const reportHandlers: Handlers<ReportCalls, Resources<ScenarioTasks & ReportTasks>> = {
  'reports.preview': {
    input: request,
    async run(input, { signal, emit, ...resources }) {
      const data = await gather(resources, input.source, { signal, onProgress: (progress) => emit({ progress }) });
      const { output } = await resources.pool.run('printReport', data, 'view', { signal });
      return { ...output, charted: chartedOptions(data, input.charts) };
    },
  },
  'reports.export': {
    input: request.extend({ format: z.enum(['csv', 'xlsx', 'pdf']) }),
    async run({ format, ...input }, { signal, emit, ...resources }) {
      const between = (from: number, to: number) => {
        const onProgress: Progress = (share) => emit({ progress: from + share * (to - from) });
        return { signal, onProgress };
      };
      const data = await gather(resources, input.source, between(0, VALUED));
      const charted = format === 'pdf' ? chartedOptions(data, input.charts) : [];
      const charts = await boundariesFor(resources.valuer, data, charted, between(VALUED, CHARTED));
      const { output } = await resources.pool.run('writeReport', { data, charts, format }, 'view', between(CHARTED, 1));
      const { portfolio, valuationDate } = data.inputs;
      return { name: fileName(portfolio.name, ` ${valuationDate}.${format}`), ...output };
    },
  },
};
