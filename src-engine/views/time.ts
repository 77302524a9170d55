/** The exercise region against time, at today's mix. */
import { BEFORE_THE_EVE, exerciseIntervals } from '../methods/exercise-windows.ts';
import { dividendTimes, jumpTimes } from '../models/model.ts';
import { timeSlope } from './differences.ts';
import { levelSlope, triggerRay, type Line } from './line.ts';
import type { Segment } from './scan.ts';
import { endsOf, type Crossing, type ViewContext, type BoundaryLocator } from './locator.ts';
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

interface CrossSection extends Moment {
  /** In order of level. */
  segments: Segment<Crossing>[];
}

function sectionAt(locator: BoundaryLocator, ray: Line, moment: Moment): CrossSection {
  const segments = locator.segments(moment.asked, ray);
  const rising = levelSlope(locator.problem.payoff, ray, ray.origin) >= 0;
  return {
    ...moment,
    segments: rising ? segments : segments.map(({ from, to }) => ({ from: to, to: from })).reverse(),
  };
}

/** Whether a step is worth halving. A jump is not, nor the plunge at the end of a window. */
function isSteep(a: CrossSection, b: CrossSection): boolean {
  if (a.time === b.time || b.asked < b.time - BEFORE_THE_EVE) return false;
  const [before, after] = [endsOf(a.segments), endsOf(b.segments)];
  return before.length !== after.length || before.some(({ u }, k) => Math.abs(u - after[k].u) > STEEP);
}

function between(
  locator: BoundaryLocator,
  ray: Line,
  a: CrossSection,
  b: CrossSection,
  halvings: number,
): CrossSection[] {
  const time = (a.asked + b.asked) / 2;
  if (halvings === 0 || !isSteep(a, b) || locator.rulesOut(time)) return [];
  const middle = sectionAt(locator, ray, momentAt(time));
  return [...between(locator, ray, a, middle, halvings - 1), middle, ...between(locator, ray, middle, b, halvings - 1)];
}

function americanMoments(locator: BoundaryLocator): Moment[] {
  const { expiry, model } = locator.problem;
  if (expiry === 0) return [momentAt(0)];
  const exDates = dividendTimes(model);
  const kept = [...exDates, ...spread(jumpTimes(locator.problem), MOST_JUMPS)];
  const jumps = [...new Set(kept)].sort((a, b) => a - b);
  const intervals = exerciseIntervals(jumps, (time) => locator.rulesOut(time));
  const openCount = intervals.filter(({ open }) => open).length;
  const moments = intervals.flatMap(({ from, to, open }) => {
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
  const isOut = (k: number): boolean => k >= 0 && k < moments.length && locator.rulesOut(moments[k].asked);
  return moments.filter((_, k) => !(isOut(k - 1) && isOut(k) && isOut(k + 1)));
}

function sectionsOf(locator: BoundaryLocator, ray: Line): CrossSection[] {
  const { exercise } = locator.problem;
  const at = (moment: Moment): CrossSection => sectionAt(locator, ray, moment);
  if (exercise.style === 'bermudan') return spread(exercise.times, MOST_DATES).map(momentAt).map(at);
  const sections = americanMoments(locator).map(at);
  const steep = sections.filter((section, k) => k > 0 && isSteep(sections[k - 1], section));
  const affordable = Math.floor(Math.log2(1 + Math.max(DENSE - sections.length, 0) / Math.max(steep.length, 1)));
  const halvings = Math.min(affordable, MOST_HALVINGS);
  return sections.flatMap((section, k) =>
    k === 0 ? [section] : [...between(locator, ray, sections[k - 1], section, halvings), section],
  );
}

/** Each end of each band is one curve through time, along which the uncertainty is sampled. */
function edgesOf(
  locator: BoundaryLocator,
  sections: readonly CrossSection[],
): Map<Crossing | null | undefined, Edge | null> {
  const edges = new Map<Crossing | null | undefined, Edge | null>();
  const most = Math.max(...sections.map(({ segments }) => segments.length));
  for (let band = 0; band < most; band++) {
    for (const end of ['from', 'to'] as const) {
      const curve = sections.map(({ segments }) => segments.at(band)?.[end]);
      locator.edges(curve).forEach((edge, k) => edges.set(curve[k], edge));
    }
  }
  return edges;
}

export function timeView(context: ViewContext): TimeView {
  const { problem } = context;
  const { locator } = context.explore();
  const ray = triggerRay(problem.payoff, locator.today);
  const sections = sectionsOf(locator, ray);
  const edges = edgesOf(locator, sections);
  const bands = (segment: Segment<Crossing>): Band[] => {
    const start = locator.nearestTheStrike(endsOf([segment]));
    if (start && !edges.get(start)) return [];
    return [{ from: edges.get(segment.from) ?? null, to: edges.get(segment.to) ?? null }];
  };
  const dTime = ({ time, asked, segments }: CrossSection): number | null => {
    const start = locator.nearestTheStrike(endsOf(segments));
    const edge = edges.get(start);
    if (!start || !edge?.reliable || asked !== time) return null;
    return locator.boundaryGreeks(time, locator.today)?.dTime ?? timeSlope(locator, start, edge.error);
  };
  return {
    kind: 'time',
    assets: ray.assets.map((i) => problem.jobIndex[i]),
    todayLevel: problem.payoff.level(locator.today),
    strike: problem.payoff.strike,
    points: sections.map((section) => ({
      time: section.time,
      bands: section.segments.flatMap(bands),
      dTime: dTime(section),
    })),
    discrete: problem.exercise.style === 'bermudan',
    dividendTimes: dividendTimes(problem.model),
  };
}
