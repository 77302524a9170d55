/** How far each asset must move alone, today, to reach the edge of the exercise region. */
import { nearest, pointOn, type Line } from './line.ts';
import type { Crossing, Scene, Survey } from './survey.ts';
import { spread } from './times.ts';
import type { MovesView } from './types.ts';

const MOST_ANCHORS = 14;
/** Anchors stay within this factor of today's spot; an edge beyond is left to the method's uncertainty. */
const FARTHEST_ANCHOR = Math.log(20);
/** A reliable move is good to a percentage point, or to this share of itself. */
const MOVE_TOLERANCE = 0.01;
const RELATIVE_TOLERANCE = 0.05;

const alone = (survey: Survey, asset: number): Line => ({ origin: survey.today, assets: [asset] });

function nearestAlone(survey: Survey, asset: number): Crossing | undefined {
  return nearest(survey.crossings(0, alone(survey, asset)), ({ u }) => Math.abs(u));
}

/**
 * Where the first solve puts each edge. An asset for which it has none is sent far out in the direction that adds to
 * the payoff, if the first solve did not cover that.
 */
function anchorsFor(rough: Survey): number[][] {
  const { weights, sign } = rough.problem.payoff;
  const found = weights.map((_, asset) => nearestAlone(rough, asset)?.u);
  const guesses = found.flatMap((u, asset) => {
    if (u === undefined) return rough.blind ? [{ asset, u: Math.sign(sign * weights[asset]) * FARTHEST_ANCHOR }] : [];
    return [{ asset, u: Math.sign(u) * Math.min(Math.abs(u), FARTHEST_ANCHOR) }];
  });
  guesses.sort((a, b) => Math.abs(a.u) - Math.abs(b.u));
  return spread(guesses, MOST_ANCHORS).map(({ asset, u }) => pointOn(alone(rough, asset), u));
}

function moveOf(survey: Survey, asset: number): MovesView['moves'][number] {
  const crossing = nearestAlone(survey, asset);
  if (!crossing) return null;
  const uncertainty = survey.uncertainty(crossing);
  const move = Math.expm1(crossing.u);
  const error = (1 + move) * survey.uncertaintyAlong(crossing, uncertainty);
  const reliable =
    uncertainty <= survey.tolerance && error <= Math.max(MOVE_TOLERANCE, RELATIVE_TOLERANCE * Math.abs(move));
  return { spot: crossing.spots[asset], move, error, reliable };
}

export function movesView(scene: Scene): MovesView {
  const { survey: rough } = scene.explore();
  const anchors = anchorsFor(rough);
  const settled = anchors.length === 0 || (rough.today.length === 1 && !rough.blind);
  const survey = settled ? rough : scene.explore([rough.today, ...anchors]).survey;
  return {
    kind: 'moves',
    exerciseNow: rough.margin(0, rough.today) <= 0,
    moves: scene.jobSpots.map((_, place) => {
      const asset = scene.problem.jobIndex.indexOf(place);
      return asset < 0 ? null : moveOf(survey, asset);
    }),
  };
}
