import type { Job } from '../job/schema.ts';
import { resume, type Prepared } from '../valuation/steps.ts';
import { draw } from './draw.ts';
import type { View, ViewRequest } from './types.ts';

export { availableViews } from './draw.ts';

/** Draws one view. `prepared` is `prepare(job)`: one solve serves all of a job's views. */
export function view(job: Job, prepared: Prepared, request: ViewRequest): View {
  const [run] = prepared.runs;
  const { method, problem } = resume(job, run);
  return draw(job, request, (anchors) => method.explore(problem, run.state, anchors));
}
