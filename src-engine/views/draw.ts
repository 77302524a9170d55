/** Checks a request for a view and hands it to the code that draws it. */
import { z } from 'zod';
import { EngineError } from '../errors.ts';
import { fieldProblems, quote } from '../job/issues.ts';
import { buildProblem } from '../job/problem.ts';
import type { Job } from '../job/schema.ts';
import type { Explorer } from '../methods/method.ts';
import { isPositiveBasket } from '../payoffs/payoff.ts';
import { hasMix, mixView } from './mix.ts';
import { movesView } from './moves.ts';
import { planeView } from './plane.ts';
import { profileView } from './profile.ts';
import { simplexView } from './simplex.ts';
import { BoundaryLocator, type ViewContext } from './locator.ts';
import { timeView } from './time.ts';
import type { View, ViewKind, ViewRequest } from './types.ts';

const INCOMPLETE_CAVEAT =
  'The method did not cover all of this picture: exercise may also be optimal where none is shown.';

/** The kinds of view that make sense for a job. Cheap: it solves nothing. */
export function availableViews(job: Job): ViewKind[] {
  const { payoff, exercise, expiry } = buildProblem(job);
  if (exercise.style === 'european') return ['profile'];
  const size = job.market.assets.length;
  const offered: Record<ViewKind, boolean> = {
    time: expiry > 0,
    mix: expiry > 0 && hasMix(payoff),
    plane: size > 1,
    simplex: expiry > 0 && size === 3 && payoff.weights.length === 3 && isPositiveBasket(payoff),
    moves: exercise.style === 'american' || exercise.times[0] === 0,
    profile: true,
  };
  return (Object.keys(offered) as ViewKind[]).filter((kind) => offered[kind]);
}

function checkRequest(job: Job, request: ViewRequest): void {
  const last = job.market.assets.length - 1;
  const rule = `must be the place of one of the job's assets, from 0 to ${last}`;
  const asset = z.int().min(0, rule).max(last, rule);
  const pair = z
    .object({ first: asset, second: asset })
    .refine(({ first, second }) => first !== second, { path: ['second'], error: 'must differ from first' });
  const spot = z.number().positive('must be above 0');
  const range = z.tuple([spot, spot]).refine(([low, high]) => low < high, 'must run from a lower spot to a higher');
  const plane = pair.safeExtend({ keepRanges: z.tuple([range, range]).optional() });
  const fields: Partial<Record<ViewKind, z.ZodType>> = { mix: pair, plane, profile: z.object({ asset }) };
  const kinds = availableViews(job);
  if (!kinds.includes(request.kind)) {
    throw new EngineError('unsupported', `kind is ${quote(request.kind)}: this job's views are ${kinds.join(', ')}`);
  }
  const error = fields[request.kind]?.safeParse(request).error;
  if (error) throw new EngineError('invalid-job', fieldProblems(error, request, 'the request')[0].message);
}

function drawn(context: ViewContext, request: ViewRequest): View {
  switch (request.kind) {
    case 'time':
      return timeView(context);
    case 'mix':
      return mixView(context, request);
    case 'plane':
      return planeView(context, request);
    case 'simplex':
      return simplexView(context);
    case 'moves':
      return movesView(context);
    case 'profile':
      return profileView(context, request.asset);
  }
}

/** `explore` is a method's, for the job's solved problem. */
export function draw(
  job: Job,
  request: ViewRequest,
  explore: (anchors?: readonly (readonly number[])[]) => Explorer,
): View {
  checkRequest(job, request);
  const problem = buildProblem(job);
  const locators: BoundaryLocator[] = [];
  const context: ViewContext = {
    problem,
    jobSpots: job.market.assets.map(({ spot }) => spot),
    explore(anchors) {
      const explorer = explore(anchors);
      const locator = new BoundaryLocator(problem, explorer.region);
      locators.push(locator);
      return { locator, at: (spots, asset) => explorer.at(spots, asset) };
    },
  };
  const view = drawn(context, request);
  // A view is drawn from its last locator; an earlier one only told it where to look.
  return view.kind !== 'profile' && locators.at(-1)?.incomplete ? { ...view, caveat: INCOMPLETE_CAVEAT } : view;
}
