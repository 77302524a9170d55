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
import { mayExercise, stepTimes, type SteppedPeriod } from './schedule.ts';
import { excessOf, Stepper } from './stepper.ts';

export interface Surface {
  grid: Grid;
  values: Float64Array;
}

/** Today's values, before any Bermudan exercise today. */
export interface Solution extends Surface {
  coordinates: Coordinates;
  /** As a stepper's; absent unless an American option may be exercised today. */
  excess?: Float64Array;
}

/** The exercise decision at one time. */
export interface ExerciseDecision {
  time: number;
  /** `step`: during a period. `date`: on a Bermudan date. `cumDividend`: just before a dividend. */
  kind: 'step' | 'date' | 'cumDividend';
  grid: Grid;
  /** As a stepper's, and good only until the next step. Absent if exercising is optimal nowhere. */
  excess?: () => Float64Array;
}

export interface Observers {
  onDecision?: (decision: ExerciseDecision) => void;
  /** Told the time that the solve has come back to. */
  onTime?: (time: number) => void;
}

/** Where holding and exercising differ by less than this fraction of the gain, they tie. */
const TIE = 1e-10;

/** Rounding must not decide a tie: `side` is +1 to count it as holding, −1 as exercising. */
function breakTies(excess: Float64Array, gain: Float64Array, side: number): Float64Array {
  return excess.map((over, p) => over + side * TIE * Math.max(gain[p], 0));
}

class March {
  readonly coordinates: Coordinates;
  private readonly problem: Problem;
  private readonly density: number;
  private readonly observers: Observers;

  constructor(problem: Problem, plan: Plan, density: number, observers: Observers) {
    this.coordinates = new Coordinates(plan.frame, problem.model);
    this.problem = problem;
    this.density = density;
    this.observers = observers;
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
    this.reportInstant('cumDividend', time, { grid, values }, -1);
    return smoothMax(grid, values, gain.smoothedAt(time));
  }

  reportInstant(kind: ExerciseDecision['kind'], time: number, { grid, values }: Surface, tieSide = 1): void {
    const { onDecision } = this.observers;
    if (!onDecision) return;
    const gain = new Gain(this.problem.payoff, this.coordinates, grid).at(time);
    onDecision({ time, kind, grid, excess: () => breakTies(excessOf(values, gain), gain, tieSide) });
  }

  /** Takes the values from the end of a period to its start, in place. Exercise is `open` in all its steps or none. */
  through(period: SteppedPeriod, { grid, values }: Surface, stepper: Stepper, open: boolean): void {
    const { onDecision, onTime } = this.observers;
    const reports = this.problem.exercise.style === 'american';
    const times = stepTimes(period, this.density);
    const excess = open ? () => stepper.excess(values) : undefined;
    stepper.restart();
    for (let k = 1; k < times.length; k++) {
      const time = times[k];
      if (time === times[k - 1]) continue;
      stepper.step(values, time, times[k - 1], open);
      if (reports) onDecision?.({ time, kind: 'step', grid, excess });
      onTime?.(time);
    }
  }

  private nodesAfter(time: number, grid: Grid, dividends: number[]): Float64Array[] {
    const drops = this.coordinates.scales(time).map((scale, i) => dividends[i] / scale);
    return grid.nodes.map((nodes, k) => {
      if (!drops.at(k)) return nodes;
      const lowered = new Float64Array(nodes.length);
      for (let j = 0; j < nodes.length; j++) lowered[j] = nodes[j] - drops[k];
      if (lowered[0] >= 0) return lowered;
      return smoothMax({ nodes: [nodes], strides: [1], size: nodes.length }, new Float64Array(nodes.length), lowered);
    });
  }
}

export function solve(problem: Problem, plan: Plan, density: number, observers: Observers = {}): Solution {
  const march = new March(problem, plan, density, observers);
  const { coordinates } = march;
  const { exercise, payoff } = problem;
  let surface: Surface | undefined;
  let excess: Float64Array | undefined;
  for (const { axes, periods } of [...plan.segments].reverse()) {
    const grid = buildGrid(axes, density);
    const gain = new Gain(payoff, coordinates, grid);
    const stepper = new Stepper(gain, coordinates, grid);
    for (const period of [...periods].reverse()) {
      const open = mayExercise(problem, period.from, period.to);
      surface = { grid, values: march.cross(period.to, surface, grid, gain) };
      march.through(period, surface, stepper, open);
      if (open && period.from === 0) excess = stepper.excess(surface.values);
    }
  }
  if (!surface) throw new RangeError('a plan has at least one period');
  if (exercise.style === 'bermudan' && exercise.times[0] === 0) march.reportInstant('date', 0, surface);
  return { ...surface, coordinates, excess };
}
