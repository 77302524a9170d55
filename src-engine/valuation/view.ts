/** Joins a prepared valuation to the code that draws its views. */
import { buildProblem } from '../job/problem.ts';
import type { Job } from '../job/schema.ts';
import { resume, type Prepared } from './steps.ts';
import { draw } from '../views/draw.ts';
import type { View, ViewRequest } from '../views/types.ts';

/** Draws one view. One `prepare(job)` serves all of a job's views, best if the job's outputs include `boundary`. */
export function view(job: Job, prepared: Prepared, request: ViewRequest): View {
  const [run] = prepared.runs;
  const { method, problem } = resume(buildProblem(job), run);
  return draw(job, request, (anchors) => method.explore(problem, run.state, anchors));
}
