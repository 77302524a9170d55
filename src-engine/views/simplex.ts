/** The boundary over every mix of three assets with positive weights. */
import type { Scene } from './survey.ts';
import { frameMoments } from './times.ts';
import type { SimplexView } from './types.ts';

const DIVISIONS = 14;
const FRAMES = 7;
/** The anchors are the corners of a coarser cut, drawn in as far as the outermost cells' centres. */
const ANCHOR_DIVISIONS = 3;

const upTo = (count: number): number[] => [...Array(count).keys()];
const corner = (i: number, j: number, divisions: number): number[] =>
  [divisions - i - j, i, j].map((count) => count / divisions);

/** The triangles between the third asset's shares j and j + 1, in divisions, from one side to the other. */
function strip(j: number): number[][][] {
  const at = (i: number, row: number): number[] => corner(i, row, DIVISIONS);
  return upTo(DIVISIONS - j).flatMap((i) => {
    const upright = [at(i, j), at(i + 1, j), at(i, j + 1)];
    return i + j + 1 < DIVISIONS ? [upright, [at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]] : [upright];
  });
}

function anchorShares(): number[][] {
  return upTo(ANCHOR_DIVISIONS + 1)
    .flatMap((j) => upTo(ANCHOR_DIVISIONS + 1 - j).map((i) => corner(i, j, ANCHOR_DIVISIONS)))
    .map((shares) => shares.map((share) => share + (1 / 3 - share) / DIVISIONS));
}

export function simplexView(scene: Scene): SimplexView {
  const { payoff } = scene.problem;
  const { survey: rough } = scene.explore();
  const level = payoff.level(rough.today);
  const spotsAt = (shares: number[]): number[] => shares.map((share, i) => (share * level) / payoff.weights[i]);
  const moments = frameMoments(scene.problem, FRAMES);
  const times = moments.map(({ asked }) => asked);
  const { survey } = scene.explore(anchorShares().map((shares) => rough.anchor(times, spotsAt(shares))));

  const strips = upTo(DIVISIONS).map(strip);
  const centre = ([a, b, c]: number[][]): number[] => spotsAt(a.map((share, i) => (share + b[i] + c[i]) / 3));
  return {
    kind: 'simplex',
    divisions: DIVISIONS,
    cells: strips.flat(),
    todayShares: survey.today.map((spot, i) => (payoff.weights[i] * spot) / level),
    frames: moments.map(({ time, asked }) => ({
      time,
      edges: strips.flatMap((cells) => survey.edges(cells.map((cell) => survey.start(asked, centre(cell))))),
    })),
  };
}
