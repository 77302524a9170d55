/** Values one option by every method that applies. A failure belongs to its own method's row. */
import { applicableMethods, availableViews, type Edge, type Job, type ViewOf } from '../../../../src-engine/index.ts';
import type { Caller } from '../../../platform/dispatcher/handler.ts';
import { cancelled, toFailure } from '../../../platform/errors.ts';
import { eachWatched } from '../../../platform/pool/each.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import { optionFigures } from '../../book/valuation/desk.ts';
import type { ResolvedOption } from '../../book/valuation/resolve.ts';
import type { Comparison, ComparisonCalls, MethodBoundary, MethodRow } from './api.ts';
import { disagreementsOf } from './disagreements.ts';

/** How much of a method's progress its price stands for; its boundary is the rest. */
const PRICE_FRACTION = 0.8;

function todaysEdge({ points, todayLevel }: ViewOf<'time'>): Edge | null {
  const first = points.at(0);
  const edges = first?.time === 0 ? first.bands.flatMap(({ from, to }) => [from, to]) : [];
  const distance = ({ level }: Edge): number => Math.abs(level - todayLevel);
  return (
    edges
      .filter((edge) => edge !== null)
      .sort((a, b) => distance(a) - distance(b))
      .at(0) ?? null
  );
}

/** The row already names its method, so a refusal's hint is enough. */
function reasonOf(error: unknown, signal?: AbortSignal): string {
  if (signal?.aborted) throw cancelled();
  const { message, problems } = toFailure(error);
  return problems.length > 0 ? `${problems[0].hint}.` : message;
}

async function boundaryOf(valuer: Valuer, job: Job, signal?: AbortSignal): Promise<MethodBoundary> {
  if (!availableViews(job).includes('time')) return { state: 'none', reason: 'It cannot be exercised early.' };
  try {
    const view = (await valuer.view(job, { kind: 'time' }, { signal })) as ViewOf<'time'>;
    return { state: 'drawn', view, today: todaysEdge(view) };
  } catch (error) {
    return { state: 'none', reason: reasonOf(error, signal) };
  }
}

export async function compareMethods(
  valuer: Valuer,
  option: ResolvedOption,
  { signal, emit }: Caller<ComparisonCalls['comparison.run']['event']>,
): Promise<Comparison> {
  let rows = applicableMethods(option.job).map(({ method, objection }): MethodRow =>
    objection ? { method, state: 'not-applicable', reason: `It ${objection}.` } : { method, state: 'running' },
  );
  let progress = 0;
  const snapshot = (): Comparison => ({ rows, disagreements: disagreementsOf(rows) });
  const show = (row: MethodRow): void => {
    rows = rows.map((old) => (old.method === row.method ? row : old));
    emit({ progress, comparison: snapshot() });
  };
  const run = async ({ method }: MethodRow, watch: Watch): Promise<void> => {
    const job = { ...option.job, method };
    try {
      const onProgress = (share: number) => watch.onProgress?.(PRICE_FRACTION * share);
      const result = await valuer.value(job, { signal, onProgress, lane: 'long' });
      const { figures, standardErrors } = optionFigures(option, result);
      const valued = { method, state: 'valued', result, figures, standardErrors: standardErrors?.figures } as const;
      show({ ...valued, boundary: { state: 'pending' } });
      show({ ...valued, boundary: await boundaryOf(valuer, job, signal) });
    } catch (error) {
      show({ method, state: 'failed', reason: reasonOf(error, signal) });
    }
  };
  emit({ progress, comparison: snapshot() });
  const running = rows.filter(({ state }) => state === 'running');
  await eachWatched(
    running,
    running.length,
    { signal, onProgress: (share) => emit({ progress: (progress = share) }) },
    run,
  );
  return snapshot();
}
