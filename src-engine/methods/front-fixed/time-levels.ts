/** The premium's earlier time levels, and the two ways in which a step takes its derivative by τ from them. */
import { dot } from '../../math/matrix.ts';
import type { Axis } from '../../math/stencils.ts';
import type { Opposite } from './european.ts';
import { discountsAt, exercisedPremium, type Discounts } from '../front-fixing/basket.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import type { Placement } from './operator.ts';
import type { Step } from './steps.ts';

/** The premium at one time. Its origin is the boundary, and its scale is negative for a call. */
export interface TimeLevel extends Placement {
  values: Float64Array;
  discounts: Discounts;
  opposite: Opposite;
}

/** For a trial placement: the known side of the step, and the motion of the grid that the operator is to carry. */
export type History = (placement: Placement) => { known: Float64Array; motion: Placement };

/**
 * The paper's way: differences along the moving lines, with the term F_τ/F in the equation. From the expiry on the
 * solution is nearly self-similar, and hardly changes along them.
 *
 * Next to the boundary the premium holds the dividends given up, which are known exactly. The error of differencing
 * them would outweigh the time value wherever the carry is small, so it is taken out there.
 */
export function alongLines(
  { basket, grid, layout }: SolverContext,
  { nodes }: Axis,
  step: Step,
  levels: TimeLevel[],
): History {
  const earlierValues = step.known(levels.map(({ values }) => values));
  const [origins, scales] = [levels.map(({ origin }) => origin), levels.map(({ scale }) => scale)];
  const discounts = [discountsAt(basket, step.timeToExpiry), ...levels.map((level) => level.discounts)];
  const fading = nodes.map((node) => step.weight * Math.exp(-((node / layout.deviation) ** 2)));
  return ({ origin, scale }) => {
    const known = earlierValues.slice();
    grid.shares.forEach((shares, line) => {
      const [now, ...earlier] = discounts.map(({ assets }) => 1 - dot(shares, assets));
      const errors = earlier.map((then, k) => {
        const move = origins[k][line] - origin[line];
        return now * move - then * Math.expm1(move);
      });
      const error = basket.side * Math.exp(origin[line]) * step.rateOf(0, errors);
      for (let node = 1; node < nodes.length - 1; node++) known[line * nodes.length + node] += error * fading[node];
    });
    return { known, motion: { origin: step.ratesOf(origin, origins), scale: step.rateOf(scale, scales) } };
  };
}

/**
 * Differences at fixed spots, with the earlier values carried to the new nodes. After a change in the curves the
 * boundary can jump, or run ahead of a solution that stands nearly still; differences along its path then diverge.
 */
export function atFixedSpots({ basket, grid }: SolverContext, axis: Axis, step: Step, levels: TimeLevel[]): History {
  const { nodes } = axis;
  const carried = (level: TimeLevel, { origin, scale }: Placement): Float64Array => {
    const values = new Float64Array(level.values.length);
    grid.shares.forEach((shares, line) => {
      const start = line * nodes.length;
      for (let node = 1; node < nodes.length - 1; node++) {
        const logLevel = origin[line] + scale * nodes[node];
        const place = (logLevel - level.origin[line]) / level.scale;
        if (place >= nodes[nodes.length - 1]) break;
        values[start + node] =
          place >= 0
            ? axis.valueAt(level.values, start, place)
            : exercisedPremium(basket, level.discounts, { logLevel, shares }, level.opposite(line, logLevel))[0];
      }
    });
    return values;
  };
  const motion = { origin: new Float64Array(grid.shares.length), scale: 0 };
  return (placement) => ({ known: step.known(levels.map((level) => carried(level, placement))), motion });
}
