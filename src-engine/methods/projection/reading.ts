/** The continuation value, and its derivatives by the spots, from today's values on a grid. */
import { lagrangeWeights } from '../../math/stencils.ts';
import type { GridSolution } from './grid.ts';
import { placeOn } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';

/** V, then its derivatives by P, Q, PP, PQ and QQ. Amounts are fractions of the notional. */
export type Reading = number[];

const STENCIL = 6;
/** Next to the boundary a stencil lies to one side, and fewer nodes keep it steady. */
const ONE_SIDED = 4;
const EXTRAPOLATING = 3;
/** The value is continued into the region for half a stencil, or this many deviations where there are lines to join. */
const CONTINUED = 0.4;

/**
 * The rows to interpolate between. Gamma jumps at the boundary, so they keep outside it. Where a line's own edge lies
 * past the point, that continues the value smoothly into the region, as interpolation across lines needs.
 */
function rowsAround(
  { mesh, snapshots }: GridSolution,
  line: number,
  level: number,
  place: number,
  isAmerican: boolean,
): [number, number] {
  const { levels, mixes, rows } = mesh;
  const first = Math.max(Math.min(Math.floor(place) - STENCIL / 2 + 1, rows.last + 1 - STENCIL), rows.first);
  const edges = isAmerican ? snapshots[0].edges : undefined;
  const [near, far] = edges ? [edges[line], edges[mixes.length + line]] : [NaN, NaN];
  if (!(levels[first] <= near && levels[first + STENCIL - 1] >= far)) return [first, STENCIL];
  const isBeyond = level < (near + far) / 2;
  const nearest = isBeyond ? levels.findLastIndex((own) => own < far) : levels.findIndex((own) => own > near);
  const reach = mixes[0] < mixes[1] ? CONTINUED * mesh.axes.level.deviation * Math.abs(level) : 0;
  const cells = Math.abs(nearest - place);
  if (nearest < 0 || (cells > STENCIL / 2 && Math.abs(levels[nearest] - level) > reach)) return [first, STENCIL];
  const count = (isBeyond ? level > far : level < near) ? EXTRAPOLATING : ONE_SIDED;
  return [Math.max(Math.min(isBeyond ? nearest + 1 - count : nearest, levels.length - count), 0), count];
}

/** v and its derivatives: `[i][j]` is of order i in ζ, times ζⁱ, and of order j in ξ. */
function derivativesAt(portfolios: Portfolios, solution: GridSolution, logLevel: number, mix: number): number[][] {
  const { mesh, values } = solution;
  const { levels, mixes } = mesh;
  const level = portfolios.orientation * Math.exp(logLevel);
  const place = placeOn(mesh.rows, logLevel);
  const isAmerican = portfolios.problem.exercise.style === 'american';
  const width = portfolios.hasMix ? STENCIL : 1;
  const firstLine = Math.max(
    Math.min(Math.floor(placeOn(mesh.lines, mix)) - STENCIL / 2 + 1, mixes.length - STENCIL),
    0,
  );
  const across = lagrangeWeights([...mixes.subarray(firstLine, firstLine + width)], mix);
  const derivatives = [0, 1, 2].map(() => [0, 0, 0]);
  for (let k = 0; k < width; k++) {
    const [first, count] = rowsAround(solution, firstLine + k, level, place, isAmerican);
    lagrangeWeights([...levels.subarray(first, first + count)], level).forEach((weights, i) => {
      const along = weights.reduce(
        (sum, weight, m) => sum + weight * values[(first + m) * mixes.length + firstLine + k],
        0,
      );
      for (let j = 0; j < 3; j++) derivatives[i][j] += across[j][k] * along * level ** i;
    });
  }
  return derivatives;
}

/** The chain rule from V = Y·v(z, ξ), as in kernels/assembly/projection/fields.ts. */
export function read(portfolios: Portfolios, solution: GridSolution, spots: ArrayLike<number>): Reading {
  const { p, q, numeraire, logLevel, mix } = portfolios.pointAt(spots);
  const [[v, vm, vmm], [vx, vxm], [vxx]] = derivativesAt(portfolios, solution, logLevel, mix);
  const share = portfolios.isSpread ? q / numeraire : 0;
  const [bP, bQ, gP, gQ] = portfolios.isSpread ? [1, -share, 0, 1] : [p / (p + q), q / (p + q), 1, -1];
  const perQ = q > 0 ? 1 / q : 0;
  return [
    v,
    (bP * vx + gP * vm) / p,
    (bQ * vx + gQ * vm + share * v) * perQ,
    (bP * bP * vxx + 2 * bP * gP * vxm + gP * gP * vmm - gP * vm) / (p * p),
    ((bP * bQ * vxx + (bP * gQ + bQ * gP) * vxm + gP * gQ * vmm) * perQ) / p,
    (bQ * bQ * vxx + 2 * bQ * gQ * vxm + gQ * gQ * vmm + (2 * share - 1) * gQ * vm) * perQ * perQ,
  ].map((figure) => numeraire * figure);
}

/** Richardson's extrapolation of second-order figures from one density and twice it. */
export function extrapolated(coarse: readonly number[], fine: readonly number[]): number[] {
  return fine.map((figure, k) => figure + (figure - coarse[k]) / 3);
}

export function spotGreeksOf(
  { inP, inQ, problem }: Portfolios,
  reading: Reading,
): { delta: number[]; gamma: number[][] } {
  const [, byP, byQ, pp, pq, qq] = reading.map((figure) => problem.notional * figure);
  return {
    delta: inP.map((own, i) => own * byP + inQ[i] * byQ),
    gamma: inP.map((own, i) =>
      inP.map((other, j) => own * (other * pp + inQ[j] * pq) + inQ[i] * (other * pq + inQ[j] * qq)),
    ),
  };
}
