import type { Job } from '../job/schema.ts';
import type { Prepared } from '../valuation/steps.ts';
import type { View, ViewKind, ViewRequest } from './types.ts';

/** The kinds of view that make sense for a job. Cheap: it solves nothing. */
export function availableViews(_job: Job): ViewKind[] {
  return [];
}

/** Draws one view. `prepared` is `prepare(job)`: one solve serves all of a job's views. */
export function view(_job: Job, _prepared: Prepared, _request: ViewRequest): View {
  throw new Error('not built yet');
}
