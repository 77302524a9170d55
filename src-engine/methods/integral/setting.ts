/** What every part of the integral method needs to know of a problem. */
import type { Problem } from '../../job/problem.ts';
import { dot } from '../../math/matrix.ts';
import { hasLocalVolatility, spotsOf, type Model } from '../../models/model.ts';
import { Diffusion, varianceOf } from './diffusion.ts';
import { buildLegs, LegPoint, type Legs } from './legs.ts';
import type { Aim } from './lines/aim.ts';
import { periodsOf, type Period } from './periods.ts';
import { BEST_TRUNCATION, lognormalProxy, Transport, type Truncation } from './wkb/transport.ts';

export interface Setting {
  problem: Problem;
  expiry: number;
  legs: Legs;
  diffusion: Diffusion;
  periods: Period[];
  today: LegPoint;
  /** The model, with any local volatility frozen at today's spots. `diffusion` is its law. */
  proxy: Model;
  /** One for each asset, if any has a local volatility. */
  transports: Transport[] | null;
  /** Made when it is first needed, and shared by every bundle from `today`. */
  todaysAim?: Aim;
}

function transportsOf({ model, expiry }: Problem, truncation: Truncation): Transport[] | null {
  if (!hasLocalVolatility(model)) return null;
  return model.assets.map((asset) => new Transport(asset, model.rate, expiry, truncation));
}

export function withTruncation(setting: Setting, truncation: Truncation): Setting {
  return { ...setting, transports: transportsOf(setting.problem, truncation) };
}

export function buildSetting(problem: Problem): Setting {
  const legs = buildLegs(problem);
  const proxy = lognormalProxy(problem.model, problem.expiry);
  return {
    problem,
    expiry: problem.expiry,
    legs,
    diffusion: new Diffusion(legs, proxy),
    proxy,
    transports: transportsOf(problem, BEST_TRUNCATION),
    periods: periodsOf(problem, legs),
    today: new LegPoint(legs).atSpots(spotsOf(problem.model)),
  };
}

/** The variance per year of ln(P/R), averaged from `from` to `to`. */
export function ratioVariance({ diffusion }: Setting, mix: Float64Array, from: number, to: number): number {
  return varianceOf(diffusion.between(from, to), mix);
}

/** The time after which the drift of ln(P/R) outweighs its diffusion. */
export function settlingTime(setting: Setting, mix: Float64Array, time: number): number {
  const variance = ratioVariance(setting, mix, time, time);
  return variance / (Math.abs(dot(mix, setting.diffusion.yieldsAt(time))) + variance / 2) ** 2;
}

/** The distance in ln(P/R) over which the value changes shape near the boundary. */
export function naturalLength(setting: Setting, mix: Float64Array, time: number): number {
  const life = 1 / (1 / (setting.expiry - time) + 1 / settlingTime(setting, mix, time));
  return Math.sqrt(ratioVariance(setting, mix, time, setting.expiry) * life);
}

/** The first time at which there is an exercise region; the expiry if there is none before it. */
export function firstExerciseTime({ periods, expiry }: Setting): number {
  return periods.find(({ exercise }) => exercise === 'graph')?.start ?? expiry;
}
