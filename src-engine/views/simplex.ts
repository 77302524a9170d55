/** The boundary over every mix of three assets with positive weights. */
import type { ViewContext } from './locator.ts';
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

export function simplexView(context: ViewContext): SimplexView {
  const { payoff } = context.problem;
  const { locator: initial } = context.explore();
  const level = payoff.level(initial.today);
  const spotsAt = (shares: number[]): number[] => shares.map((share, i) => (share * level) / payoff.weights[i]);
  const moments = frameMoments(context.problem, FRAMES);
  const times = moments.map(({ asked }) => asked);
  const { locator } = context.explore(anchorShares().map((shares) => initial.anchor(times, spotsAt(shares))));

  const strips = upTo(DIVISIONS).map(strip);
  const centre = ([a, b, c]: number[][]): number[] => spotsAt(a.map((share, i) => (share + b[i] + c[i]) / 3));
  return {
    kind: 'simplex',
    divisions: DIVISIONS,
    cells: strips.flat(),
    todayShares: locator.today.map((spot, i) => (payoff.weights[i] * spot) / level),
    frames: moments.map(({ time, asked }) => ({
      time,
      edges: strips.flatMap((cells) => locator.edges(cells.map((cell) => locator.start(asked, centre(cell))))),
    })),
  };
}
