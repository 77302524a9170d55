/**
 * The derivatives of the edge's correction δ (edge-correction.ts) by the paper's angles. Each scenario moves one share of
 * the basket up and another down. C changes fast across the edge, so each is also kept at the same distance from it.
 */
import { largestMagnitude, zeroMatrix } from '../../math/matrix.ts';
import type { Derivatives } from './bumps.ts';
import { correct, sparseNodes, type Projection } from './correction.ts';
import { premiumSlope, probeOf, type Probe } from './edge-correction.ts';
import { fieldAt, FIELDS } from './fields.ts';
import type { Scenario } from './paths.ts';
import { PATH_SCHEMES, pathCount } from './schemes.ts';

/** A share moves by this fraction of the smallest one, or by this many deviations of the mean one if that is less. */
const OF_SMALLEST = 0.12;
const OF_DEVIATION = 0.25;
const STREAM = 0xa9;

export interface Shift extends Derivatives {
  /** How far any entry may be off. */
  gradientError: number;
  hessianError: number;
}

export function shiftByAngles(projection: Projection, today: readonly number[]): Shift {
  const { portfolios } = projection.paths;
  const scheme = PATH_SCHEMES[portfolios.problem.accuracy];
  const nodes = sparseNodes(projection);
  const shares = portfolios.loadingsAt(today).level;
  const deviation = Math.max(...portfolios.typicals.map((own) => own.deviation));
  const step = Math.min(OF_SMALLEST * Math.min(...shares), (OF_DEVIATION * deviation) / shares.length);
  const bumps = shares.flatMap((share, asset) =>
    [step, -step].map((by) => ({ asset, logSpot: Math.log1p(by / share), vol: 0 })),
  );
  const distanceAt = (spots: readonly number[]): number =>
    fieldAt(projection.grid.mesh, nodes[0].fields, portfolios.pointAt(spots), FIELDS.distance);

  /** By half of the paths, then pair: δ's first and second derivatives as weight moves from the pair's second asset to its first. */
  const along = (probe: Probe, pairs: [number, number][]): number[][][] => {
    const scenarios = pairs.flatMap(([i, j]): Scenario[] => [
      [2 * i, 2 * j + 1],
      [2 * i + 1, 2 * j],
    ]);
    const starts = scenarios.map((own) => {
      const spots = probe.spots.slice();
      for (const bump of own) spots[bumps[bump].asset] *= Math.exp(bumps[bump].logSpot);
      return spots;
    });
    const levelShifts = starts.map((spots) => portfolios.orientation * (distanceAt(probe.spots) - distanceAt(spots)));
    const slopes = starts.map((spots, k) =>
      premiumSlope(
        projection,
        nodes[0],
        spots.map((spot) => spot * Math.exp(levelShifts[k])),
      ),
    );
    const paths = pathCount(scheme.greekWork / 2 / scenarios.length, scheme.greekPaths);
    const walk = { bumps, scenarios, levelShifts, nodes, spots: probe.spots, batches: 2, paths, stream: [STREAM] };
    return correct(projection, walk).map(({ corrections }) =>
      pairs.map((_, k) => {
        const [up, down] = [2 * k, 2 * k + 1].map(
          (own) => corrections[0] / probe.slope - corrections[1 + own] / slopes[own],
        );
        return [(up - down) / (2 * step), (up + down) / step ** 2];
      }),
    );
  };

  const probes = [1, 2].map((multiple) => probeOf(projection, nodes, today, multiple));
  const beyond = probes[0].offset / (probes[1].offset - probes[0].offset);
  const withFirst = shares.slice(1).map((_, j): [number, number] => [j + 1, 0]);
  const others = withFirst.flatMap(([i]) => withFirst.slice(0, i - 1).map(([j]): [number, number] => [i, j]));
  const [near, far] = probes.map((probe) => along(probe, withFirst));
  const across = along(probes[0], others);
  /** From the halves, weighted `first` and the rest. */
  const blended = (first: number): Derivatives => {
    const blend = (halves: number[][][], k: number, order: number): number =>
      first * halves[0][k][order] + (1 - first) * halves[1][k][order];
    const hessian = zeroMatrix(withFirst.length);
    withFirst.forEach((_, j) => (hessian[j][j] = blend(near, j, 1)));
    others.forEach(([i, j], k) => {
      hessian[i - 1][j - 1] = hessian[j - 1][i - 1] =
        (hessian[i - 1][i - 1] + hessian[j - 1][j - 1] - blend(across, k, 1)) / 2;
    });
    return { gradient: withFirst.map((_, j) => (1 + beyond) * blend(near, j, 0) - beyond * blend(far, j, 0)), hessian };
  };
  const [shift, half] = [0.5, 1].map(blended);
  // δ is right to first order. It leaves about δ² over the life's deviation, which bends the edge where δ slopes.
  const steepest = largestMagnitude(shift.gradient);
  const extrapolation = largestMagnitude(
    withFirst.map((_, j) => (near[0][j][0] + near[1][j][0] - far[0][j][0] - far[1][j][0]) / 4),
  );
  const noiseIn = (own: number[], other: number[]): number =>
    largestMagnitude(own.map((figure, k) => figure - other[k]));
  return {
    ...shift,
    gradientError: noiseIn(shift.gradient, half.gradient) + extrapolation,
    hessianError:
      noiseIn(shift.hessian.flat(), half.hessian.flat()) +
      (2 * steepest ** 2) / projection.grid.mesh.axes.level.deviation,
  };
}
