/** Where there is no boundary today, the next moment at which there is one at today's mix. */
import type { NextBoundary } from '../job/result.ts';
import { BEFORE_THE_EVE } from '../methods/exercise-windows.ts';
import { dividendTimes, jumpTimes } from '../models/model.ts';
import { leaderGains } from '../payoffs/payoff.ts';
import { leaderAlone, levelSlope, triggerRay } from './line.ts';
import type { Stretch } from './scan.ts';
import { endsOf, type Crossing, type Survey } from './survey.ts';
import { momentAt, momentBefore, type Moment } from './times.ts';

/** A region that opens between two jumps is timed to this many halvings of the stretch: two hours in a year. */
const HALVINGS = 12;

/** The region at one moment, along a line through today's spots. */
interface Sighting {
  moment: Moment;
  start: Crossing;
  stretches: Stretch<Crossing>[];
}

function sight(survey: Survey, moment: Moment): Sighting | undefined {
  const { payoff } = survey.problem;
  const lines = [triggerRay(payoff, survey.today), ...(leaderGains(payoff) ? [leaderAlone(payoff, survey.today)] : [])];
  for (const line of lines) {
    const stretches = survey.stretches(moment.asked, line);
    const start = survey.nearestTheStrike(endsOf(stretches));
    if (start) return { moment, start, stretches };
  }
  return undefined;
}

/** The first sighting after `closed`, a time with none, up to `open`. */
function opening(survey: Survey, closed: number, open: Sighting): Sighting {
  let [before, first] = [closed, open];
  for (let k = 0; k < HALVINGS; k++) {
    const middle = (before + first.moment.asked) / 2;
    const found = sight(survey, momentAt(middle));
    if (found) first = found;
    else before = middle;
  }
  return first;
}

/** A region opens at a jump, for the eve of an ex-date alone, or in between, as two boundaries do under negative rates. */
function* americanSightings(survey: Survey): Generator<Sighting | undefined> {
  const { problem } = survey;
  const exDates = new Set(dividendTimes(problem.model));
  let from = 0;
  for (const to of jumpTimes(problem)) {
    // An edge that only drifts into the method's range has not opened then.
    const late = !survey.blind && to - BEFORE_THE_EVE > from && sight(survey, momentAt(to - BEFORE_THE_EVE));
    if (late) yield opening(survey, from, late);
    if (exDates.has(to)) yield sight(survey, momentBefore(to));
    if (to < problem.expiry && (exDates.has(to) || !survey.blind)) yield sight(survey, momentAt(to));
    from = to;
  }
}

function* sightings(survey: Survey): Generator<Sighting | undefined> {
  const { exercise, expiry } = survey.problem;
  if (exercise.style === 'american' && expiry > 0) yield* americanSightings(survey);
  if (exercise.style !== 'bermudan') return;
  for (const time of exercise.times) if (time > 0 && time < expiry) yield sight(survey, momentAt(time));
}

/** Null if there is none before the expiry, or none where the method has looked: the survey is then `blind`. */
export function nextBoundary(survey: Survey): NextBoundary | null {
  const { payoff, model } = survey.problem;
  for (const sighting of sightings(survey)) {
    const edge = sighting && survey.edges([sighting.start])[0];
    if (!edge) continue;
    const { moment, start, stretches } = sighting;
    const endsAStretch = stretches.some(({ to }) => to === start);
    const rising = levelSlope(payoff, start.line, start.spots) >= 0;
    const goesEx = (i: number): boolean => model.assets[i].dividends.some(({ time }) => time === moment.time);
    return {
      time: moment.time,
      level: edge.level,
      error: edge.error,
      side: endsAStretch === rising ? 'below' : 'above',
      assets: [...start.line.assets],
      move: Math.expm1(start.u),
      exDividend: [...model.assets.keys()].filter(goesEx),
      eve: moment.asked < moment.time,
    };
  }
  return null;
}
