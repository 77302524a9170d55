/** The exercise region against time, at today's mix. */
import type { Problem } from '../job/problem.ts';
import { dividendTimes } from '../models/model.ts';
import { timeSlope } from './differences.ts';
import { levelSlope, triggerRay, type Line } from './line.ts';
import type { Stretch } from './scan.ts';
import { endsOf, type Crossing, type Scene, type Survey } from './survey.ts';
import { gradedMoments, jumpTimes, momentAt, spread, type Moment } from './times.ts';
import type { Band, Edge, TimeView } from './types.ts';

/** Steps across the whole life, when nothing jumps. */
const STEPS = 48;
const LEAST_STEPS = 3;
/** Beyond these a chart has no room to tell them apart. */
const MOST_JUMPS = 250;
const MOST_DATES = 400;
/** A step is halved where the region opens or closes, or an edge moves by more than this relative amount. */
const STEEP = 0.05;
const MOST_HALVINGS = 5;
/** Refinement stops being worth its cost when the chart is already this dense. */
const DENSE = 300;

interface Slice extends Moment {
  /** In order of level. */
  stretches: Stretch<Crossing>[];
}

function sliceAt(survey: Survey, ray: Line, moment: Moment): Slice {
  const stretches = survey.stretches(moment.asked, ray);
  const rising = levelSlope(survey.problem.payoff, ray, ray.origin) >= 0;
  return {
    ...moment,
    stretches: rising ? stretches : stretches.map(({ from, to }) => ({ from: to, to: from })).reverse(),
  };
}

function differ(a: Slice, b: Slice): boolean {
  const [before, after] = [endsOf(a.stretches), endsOf(b.stretches)];
  return before.length !== after.length || before.some(({ u }, k) => Math.abs(u - after[k].u) > STEEP);
}

function between(survey: Survey, ray: Line, a: Slice, b: Slice, halvings: number): Slice[] {
  if (halvings === 0 || a.time === b.time || !differ(a, b)) return [];
  const middle = sliceAt(survey, ray, momentAt((a.asked + b.asked) / 2));
  return [...between(survey, ray, a, middle, halvings - 1), middle, ...between(survey, ray, middle, b, halvings - 1)];
}

function americanMoments(problem: Problem): Moment[] {
  const { expiry, model } = problem;
  if (expiry === 0) return [momentAt(0)];
  const kept = [...dividendTimes(model), ...spread(jumpTimes(problem), MOST_JUMPS)];
  const jumps = [...new Set(kept)].sort((a, b) => a - b);
  return jumps.flatMap((to, k) => {
    const from = k === 0 ? 0 : jumps[k - 1];
    const steps = Math.ceil((STEPS * Math.sqrt((to - from) / expiry)) / jumps.length ** 0.25);
    return gradedMoments(from, to, jumps.length > STEPS ? LEAST_STEPS : Math.max(steps, LEAST_STEPS));
  });
}

function slicesOf(survey: Survey, ray: Line): Slice[] {
  const { exercise } = survey.problem;
  const look = (moment: Moment): Slice => sliceAt(survey, ray, moment);
  if (exercise.style === 'bermudan') return spread(exercise.times, MOST_DATES).map(momentAt).map(look);
  const slices = americanMoments(survey.problem).map(look);
  const halvings = slices.length > DENSE ? 0 : MOST_HALVINGS;
  return slices.flatMap((slice, k) =>
    k === 0 ? [slice] : [...between(survey, ray, slices[k - 1], slice, halvings), slice],
  );
}

/** Each end of each band is one curve through time, along which the uncertainty is sampled. */
function edgesOf(survey: Survey, slices: readonly Slice[]): Map<Crossing | null | undefined, Edge | null> {
  const edges = new Map<Crossing | null | undefined, Edge | null>();
  const most = Math.max(...slices.map(({ stretches }) => stretches.length));
  for (let band = 0; band < most; band++) {
    for (const end of ['from', 'to'] as const) {
      const curve = slices.map(({ stretches }) => stretches.at(band)?.[end]);
      survey.edges(curve).forEach((edge, k) => edges.set(curve[k], edge));
    }
  }
  return edges;
}

export function timeView(scene: Scene): TimeView {
  const { problem } = scene;
  const { survey } = scene.explore();
  const ray = triggerRay(problem.payoff, survey.today);
  const slices = slicesOf(survey, ray);
  const edges = edgesOf(survey, slices);
  const bands = (stretch: Stretch<Crossing>): Band[] => {
    const start = survey.nearestTheStrike(endsOf([stretch]));
    if (start && !edges.get(start)) return [];
    return [{ from: edges.get(stretch.from) ?? null, to: edges.get(stretch.to) ?? null }];
  };
  const dTime = ({ time, asked, stretches }: Slice): number | null => {
    const start = survey.nearestTheStrike(endsOf(stretches));
    const edge = edges.get(start);
    if (!start || !edge?.reliable || asked !== time) return null;
    return survey.boundaryGreeks(time, survey.today)?.dTime ?? timeSlope(survey, start, edge.error);
  };
  return {
    kind: 'time',
    assets: ray.assets.map((i) => problem.jobIndex[i]),
    todayLevel: problem.payoff.level(survey.today),
    strike: problem.payoff.strike,
    points: slices.map((slice) => ({ time: slice.time, bands: slice.stretches.flatMap(bands), dTime: dTime(slice) })),
    discrete: problem.exercise.style === 'bermudan',
    dividendTimes: dividendTimes(problem.model),
  };
}
