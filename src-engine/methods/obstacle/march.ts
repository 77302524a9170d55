/**
 * Solves the variational inequality for the value u in today's money, from the expiry back to today:
 *
 *     max(∂u/∂t + A u, gain − u) = 0
 *
 * Across a cash dividend D the value is continuous along a path, u(t−, S) = u(t+, max(S − D, 0)).
 */
import type { Problem } from '../../job/problem.ts';
import { Coordinates } from './coordinates.ts';
import { Gain } from './gain.ts';
import { buildGrid, resample, smoothMax, type Grid } from './grid.ts';
import { dividendAt, type Plan } from './plan.ts';
import { mayExercise, stepTimes, type Period } from './schedule.ts';
import { Stepper } from './stepper.ts';

export interface Surface {
  grid: Grid;
  values: Float64Array;
}

/** Today's values, before any Bermudan exercise today. */
export interface Solution extends Surface {
  coordinates: Coordinates;
  /** As in a `Choice`; absent unless an American option may be exercised today. */
  excess?: Float64Array;
}

/** The holder's choice at one time. */
export interface Choice {
  time: number;
  /** `step`: during a period. `date`: on a Bermudan date. `eve`: just before a dividend. */
  kind: 'step' | 'date' | 'eve';
  grid: Grid;
  /** What holding is worth over exercising: negative exactly where exercising is optimal. Absent if it is nowhere. */
  excess?: Float64Array;
}

export interface Watchers {
  onChoice?: (choice: Choice) => void;
  /** Told the time that the solve has come back to. */
  onTime?: (time: number) => void;
}

/** Where holding and exercising differ by less than this share of the gain, they tie. */
const TIE = 1e-10;

/** Rounding must not settle a tie: `side` is +1 to count it as holding, −1 as exercising. */
function breakTies(excess: Float64Array, gain: Float64Array, side: number): Float64Array {
  return excess.map((over, p) => over + side * TIE * Math.max(gain[p], 0));
}

/** Exercising for nothing is never counted as optimal, whatever rounding does to a worthless option. */
function excessOf(values: Float64Array, gain: Float64Array, support?: Float64Array): Float64Array {
  const excess = new Float64Array(values.length);
  for (let p = 0; p < values.length; p++) {
    const over = values[p] - gain[p] - (support ? support[p] : 0);
    excess[p] = gain[p] > 0 ? over : Math.max(over, 0);
  }
  return excess;
}

class March {
  readonly coordinates: Coordinates;
  private readonly problem: Problem;
  private readonly fineness: number;
  private readonly watchers: Watchers;

  constructor(problem: Problem, plan: Plan, fineness: number, watchers: Watchers) {
    this.coordinates = new Coordinates(plan.frame, problem.model);
    this.problem = problem;
    this.fineness = fineness;
    this.watchers = watchers;
  }

  /** The values on `grid` just before `time`, from those just after it; there are none after the expiry. */
  cross(time: number, after: Surface | undefined, grid: Grid, gain: Gain): Float64Array {
    const { payoff, model, exercise } = this.problem;
    const dividends = model.assets.map((asset) => dividendAt(asset, time));
    const dropped = dividends.some((amount) => amount > 0) ? this.nodesAfter(time, grid, dividends) : grid.nodes;
    let values = after?.values ?? new Float64Array(grid.size);
    if (after && after.grid !== grid) values = resample(after.grid, values, dropped);
    if (!after || (exercise.style === 'bermudan' && exercise.times.includes(time))) {
      if (after) this.reportInstant('date', time, after);
      const gainAfter = dropped === grid.nodes ? gain : new Gain(payoff, this.coordinates, grid, dropped);
      values = smoothMax(grid, values, gainAfter.smoothedAt(time));
    }
    const loses = dividends.some((amount, i) => amount * payoff.sign * payoff.weights[i] > 0);
    if (exercise.style !== 'american' || !loses) return values;
    // A tie here is a state that would be exercised just after the dividend, which does not touch its gain.
    this.reportInstant('eve', time, { grid, values }, -1);
    return smoothMax(grid, values, gain.smoothedAt(time));
  }

  reportInstant(kind: Choice['kind'], time: number, { grid, values }: Surface, tieSide = 1): void {
    const { onChoice } = this.watchers;
    if (!onChoice) return;
    const gain = new Gain(this.problem.payoff, this.coordinates, grid).at(time);
    onChoice({ time, kind, grid, excess: breakTies(excessOf(values, gain), gain, tieSide) });
  }

  /** Takes the values through a period in place. Returns whether exercise was open in the last step. */
  through(period: Period, { grid, values }: Surface, stepper: Stepper, gain: Gain): boolean {
    const { onChoice, onTime } = this.watchers;
    const times = stepTimes(period, this.fineness);
    let obstacle: Float64Array | undefined;
    stepper.restart();
    for (let k = 1; k < times.length; k++) {
      const time = times[k];
      if (time === times[k - 1]) continue;
      obstacle = mayExercise(this.problem, time, times[k - 1]) ? gain.at(time) : undefined;
      stepper.step(values, time, times[k - 1], obstacle);
      if (this.problem.exercise.style === 'american') {
        onChoice?.({ time, kind: 'step', grid, excess: obstacle && excessOf(values, obstacle, stepper.support) });
      }
      onTime?.(time);
    }
    return obstacle !== undefined;
  }

  private nodesAfter(time: number, grid: Grid, dividends: number[]): Float64Array[] {
    const drops = this.coordinates.scales(time).map((scale, i) => dividends[i] / scale);
    return grid.nodes.map((nodes, k) => {
      if (!drops.at(k)) return nodes;
      const line = { nodes: [nodes], strides: [1], size: nodes.length };
      return smoothMax(
        line,
        new Float64Array(nodes.length),
        nodes.map((node) => node - drops[k]),
      );
    });
  }
}

export function solve(problem: Problem, plan: Plan, fineness: number, watchers: Watchers = {}): Solution {
  const march = new March(problem, plan, fineness, watchers);
  const { coordinates } = march;
  const { exercise, payoff } = problem;
  let surface: Surface | undefined;
  let excess: Float64Array | undefined;
  for (const { axes, periods } of [...plan.stages].reverse()) {
    const grid = buildGrid(axes, fineness);
    const stepper = new Stepper(coordinates, grid);
    const gain = new Gain(payoff, coordinates, grid);
    for (const period of [...periods].reverse()) {
      surface = { grid, values: march.cross(period.to, surface, grid, gain) };
      const open = march.through(period, surface, stepper, gain);
      if (open && period.from === 0) excess = excessOf(surface.values, gain.at(0), stepper.support);
    }
  }
  if (!surface) throw new RangeError('a plan has at least one period');
  if (exercise.style === 'bermudan' && exercise.times[0] === 0) march.reportInstant('date', 0, surface);
  return { ...surface, coordinates, excess };
}
