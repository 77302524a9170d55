/** How far each asset must move alone, today, to reach the edge of the exercise region. */
import { nearest, pointOn, triggerRay, type Line } from './line.ts';
import { NO_IDEA, RELIABLE, type Crossing, type Scene, type Survey } from './survey.ts';
import { spread } from './times.ts';
import type { MovesView } from './types.ts';

const MOST_ANCHORS = 14;
/** Anchors stay within this factor of today's spot; an edge beyond is left to the method's uncertainty. */
const FARTHEST_ANCHOR = Math.log(20);
/** The relative step over which the margin's slope is measured. */
const PROBE = 1e-3;
/** A reliable move is good to a percentage point, or to this share of itself. */
const MOVE_TOLERANCE = 0.01;
const RELATIVE_TOLERANCE = 0.05;

const alone = (survey: Survey, asset: number): Line => ({ origin: survey.today, assets: [asset] });

function nearestAlone(survey: Survey, asset: number): Crossing | undefined {
  return nearest(survey.crossings(0, alone(survey, asset)), ({ u }) => Math.abs(u));
}

/** Where the first solve puts each edge; failing that, far out in the direction that adds to the payoff. */
function anchorsFor(rough: Survey): number[][] {
  const { weights, sign } = rough.problem.payoff;
  const guesses = weights.map((weight, asset) => {
    const u = nearestAlone(rough, asset)?.u ?? Math.sign(sign * weight) * Number.MAX_VALUE;
    return { asset, u };
  });
  const reached = guesses.filter(({ u }) => Math.abs(u) < Number.MAX_VALUE);
  const wanted = guesses.length <= MOST_ANCHORS || reached.length === 0 ? guesses : reached;
  const anchors = spread(
    wanted.sort((a, b) => Math.abs(a.u) - Math.abs(b.u)),
    MOST_ANCHORS,
  ).map(({ asset, u }) => pointOn(alone(rough, asset), Math.sign(u) * Math.min(Math.abs(u), FARTHEST_ANCHOR)));
  return [[...rough.today], ...anchors];
}

/** How many times farther one asset must move than the underlying as a whole, to cross the same width of the edge. */
function leverage(survey: Survey, { time, line, spots }: Crossing): number {
  const slope = (along: Line): number => {
    const sides = [-PROBE, PROBE].map((u) => Math.abs(survey.margin(time, pointOn(along, u))));
    return Math.max(...sides.filter(Number.isFinite));
  };
  const ratio = slope(triggerRay(survey.problem.payoff, spots)) / slope({ origin: spots, assets: line.assets });
  return ratio > 1 ? ratio : 1;
}

function moveOf(survey: Survey, asset: number): MovesView['moves'][number] {
  const crossing = nearestAlone(survey, asset);
  if (!crossing) return null;
  const uncertainty = survey.uncertainty(crossing);
  const move = Math.expm1(crossing.u);
  const error = Math.min((1 + move) * uncertainty * leverage(survey, crossing), NO_IDEA * Math.max(1 + move, 1)) || 0;
  const reliable = uncertainty <= RELIABLE && error <= Math.max(MOVE_TOLERANCE, RELATIVE_TOLERANCE * Math.abs(move));
  return { spot: crossing.spots[asset], move, error, reliable };
}

export function movesView(scene: Scene): MovesView {
  const { survey: rough } = scene.explore();
  const survey = rough.today.length > 1 ? scene.explore(anchorsFor(rough)).survey : rough;
  return {
    kind: 'moves',
    exerciseNow: rough.margin(0, rough.today) <= 0,
    moves: scene.jobSpots.map((_, place) => {
      const asset = scene.problem.jobIndex.indexOf(place);
      return asset < 0 ? null : moveOf(survey, asset);
    }),
  };
}
