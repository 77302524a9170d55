/** Where there is no boundary today, the next moment at which there is one at today's mix. */
import type { NextBoundary } from '../job/result.ts';
import { BEFORE_THE_EVE } from '../methods/exercise-windows.ts';
import { dividendTimes, jumpTimes } from '../models/model.ts';
import { leaderGains } from '../payoffs/payoff.ts';
import { leaderAlone, levelSlope, triggerRay } from './line.ts';
import type { Segment } from './scan.ts';
import { endsOf, type Crossing, type BoundaryLocator } from './locator.ts';
import { momentAt, momentBefore, type Moment } from './times.ts';

/** A region that opens between two jumps is timed to this many halvings of the stretch: two hours in a year. */
const HALVINGS = 12;

/** The region at one moment, along a line through today's spots. */
interface RegionOnLine {
  moment: Moment;
  start: Crossing;
  segments: Segment<Crossing>[];
}

function regionOnLine(locator: BoundaryLocator, moment: Moment): RegionOnLine | undefined {
  const { payoff } = locator.problem;
  const lines = [
    triggerRay(payoff, locator.today),
    ...(leaderGains(payoff) ? [leaderAlone(payoff, locator.today)] : []),
  ];
  for (const line of lines) {
    const segments = locator.segments(moment.asked, line);
    const start = locator.nearestTheStrike(endsOf(segments));
    if (start) return { moment, start, segments };
  }
  return undefined;
}

/** The first region found after `closed`, a time with none, up to `open`. */
function opening(locator: BoundaryLocator, closed: number, open: RegionOnLine): RegionOnLine {
  let [before, first] = [closed, open];
  for (let k = 0; k < HALVINGS; k++) {
    const middle = (before + first.moment.asked) / 2;
    const found = regionOnLine(locator, momentAt(middle));
    if (found) first = found;
    else before = middle;
  }
  return first;
}

/** A region opens at a jump, for the eve of an ex-date alone, or in between, as two boundaries do under negative rates. */
function* americanCandidates(locator: BoundaryLocator): Generator<RegionOnLine | undefined> {
  const { problem } = locator;
  const exDates = new Set(dividendTimes(problem.model));
  let from = 0;
  for (const to of jumpTimes(problem)) {
    // An edge that only drifts into the method's range has not opened then.
    const late =
      !locator.incomplete && to - BEFORE_THE_EVE > from && regionOnLine(locator, momentAt(to - BEFORE_THE_EVE));
    if (late) yield opening(locator, from, late);
    if (exDates.has(to)) yield regionOnLine(locator, momentBefore(to));
    if (to < problem.expiry && (exDates.has(to) || !locator.incomplete)) yield regionOnLine(locator, momentAt(to));
    from = to;
  }
}

function* candidates(locator: BoundaryLocator): Generator<RegionOnLine | undefined> {
  const { exercise, expiry } = locator.problem;
  if (exercise.style === 'american' && expiry > 0) yield* americanCandidates(locator);
  if (exercise.style !== 'bermudan') return;
  for (const time of exercise.times) if (time > 0 && time < expiry) yield regionOnLine(locator, momentAt(time));
}

/** Null if there is none before the expiry, or none that the method covers: the locator is then `incomplete`. */
export function nextBoundary(locator: BoundaryLocator): NextBoundary | null {
  const { payoff, model } = locator.problem;
  for (const found of candidates(locator)) {
    const edge = found && locator.edges([found.start])[0];
    if (!edge) continue;
    const { moment, start, segments } = found;
    const endsASegment = segments.some(({ to }) => to === start);
    const rising = levelSlope(payoff, start.line, start.spots) >= 0;
    const goesEx = (i: number): boolean => model.assets[i].dividends.some(({ time }) => time === moment.time);
    return {
      time: moment.time,
      level: edge.level,
      error: edge.error,
      side: endsASegment === rising ? 'below' : 'above',
      assets: [...start.line.assets],
      move: Math.expm1(start.u),
      exDividend: [...model.assets.keys()].filter(goesEx),
      eve: moment.asked < moment.time,
    };
  }
  return null;
}
