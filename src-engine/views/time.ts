/** The exercise region against time, at today's mix. */
import { BEFORE_THE_EVE, periodsOf } from '../methods/exercise-windows.ts';
import { dividendTimes, jumpTimes } from '../models/model.ts';
import { timeSlope } from './differences.ts';
import { levelSlope, triggerRay, type Line } from './line.ts';
import type { Stretch } from './scan.ts';
import { endsOf, type Crossing, type Scene, type Survey } from './survey.ts';
import { gradedMoments, momentAt, momentBefore, spread, type Moment } from './times.ts';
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
/**
 * As a window closes before a dividend its edge plunges to zero, faster than any grid can follow. The chart's last
 * point in it is the edge of this fraction of the window earlier.
 */
const CLOSING_FRACTION = 0.03;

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

/** Whether a step is worth halving. A jump is not, nor the plunge at the end of a window. */
function isSteep(a: Slice, b: Slice): boolean {
  if (a.time === b.time || b.asked < b.time - BEFORE_THE_EVE) return false;
  const [before, after] = [endsOf(a.stretches), endsOf(b.stretches)];
  return before.length !== after.length || before.some(({ u }, k) => Math.abs(u - after[k].u) > STEEP);
}

function between(survey: Survey, ray: Line, a: Slice, b: Slice, halvings: number): Slice[] {
  const time = (a.asked + b.asked) / 2;
  if (halvings === 0 || !isSteep(a, b) || survey.rulesOut(time)) return [];
  const middle = sliceAt(survey, ray, momentAt(time));
  return [...between(survey, ray, a, middle, halvings - 1), middle, ...between(survey, ray, middle, b, halvings - 1)];
}

function americanMoments(survey: Survey): Moment[] {
  const { expiry, model } = survey.problem;
  if (expiry === 0) return [momentAt(0)];
  const exDates = dividendTimes(model);
  const kept = [...exDates, ...spread(jumpTimes(survey.problem), MOST_JUMPS)];
  const jumps = [...new Set(kept)].sort((a, b) => a - b);
  const periods = periodsOf(jumps, (time) => survey.rulesOut(time));
  const openCount = periods.filter(({ open }) => open).length;
  const moments = periods.flatMap(({ from, to, open }) => {
    if (!open) return [momentAt(from), momentBefore(to)];
    const wanted = Math.ceil((STEPS * Math.sqrt((to - from) / expiry)) / openCount ** 0.25);
    const steps = Math.max(Math.min(Math.max(wanted, LEAST_STEPS), Math.floor(DENSE / openCount)), 1);
    const graded = gradedMoments(from, to, steps);
    if (jumps.includes(to)) return graded;
    const opening = exDates.findLast((exDate) => exDate <= from) ?? 0;
    const closing = { time: to, asked: Math.max(to - CLOSING_FRACTION * (to - opening), from) };
    return [...graded.filter(({ asked }) => asked < closing.asked), closing];
  });
  // A stretch in which exercise is ruled out needs only its two ends.
  const isOut = (k: number): boolean => k >= 0 && k < moments.length && survey.rulesOut(moments[k].asked);
  return moments.filter((_, k) => !(isOut(k - 1) && isOut(k) && isOut(k + 1)));
}

function slicesOf(survey: Survey, ray: Line): Slice[] {
  const { exercise } = survey.problem;
  const look = (moment: Moment): Slice => sliceAt(survey, ray, moment);
  if (exercise.style === 'bermudan') return spread(exercise.times, MOST_DATES).map(momentAt).map(look);
  const slices = americanMoments(survey).map(look);
  const steep = slices.filter((slice, k) => k > 0 && isSteep(slices[k - 1], slice));
  const affordable = Math.floor(Math.log2(1 + Math.max(DENSE - slices.length, 0) / Math.max(steep.length, 1)));
  const halvings = Math.min(affordable, MOST_HALVINGS);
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
