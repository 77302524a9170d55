/** Which way the lines from one point run, kept for the steps and the finenesses that can share it. */
import type { Factors } from '../diffusion.ts';
import { guessNormal } from '../first-guess.ts';
import type { LegPoint } from '../legs.ts';
import type { Setting } from '../setting.ts';
import { chooseDirection, type Direction } from './direction.ts';
import { Frame } from './frame.ts';

/** What a bundle's lines will cross: the exercise boundary, or P = R at expiry. */
export type Target = 'boundary' | 'expiry';

type ByTarget<Kept> = Map<Factors, Partial<Record<Target, Kept>>>;

function entryFor<Kept>(map: ByTarget<Kept>, factors: Factors): Partial<Record<Target, Kept>> {
  let entry = map.get(factors);
  if (!entry) map.set(factors, (entry = { boundary: undefined, expiry: undefined }));
  return entry;
}

export class Aim {
  private readonly setting: Setting;
  private readonly mix: Float64Array;
  private boundaryNormal: Float64Array | undefined;
  private readonly directions: ByTarget<Direction> = new Map();
  private readonly frames = new Map<Direction, ByTarget<Frame>>();

  constructor(setting: Setting, { mix }: LegPoint) {
    this.setting = setting;
    this.mix = mix;
  }

  /** The direction in which to cross `target`; one for the boundary serves at expiry too. */
  direction(factors: Factors, target: Target): Direction {
    const { diffusion, expiry } = this.setting;
    return (entryFor(this.directions, factors)[target] ??= chooseDirection(
      factors,
      diffusion.ray,
      target === 'boundary' ? [this.normal(target), this.mix] : [this.mix],
      expiry,
    ));
  }

  frame(factors: Factors, target: Target, direction = this.direction(factors, target)): Frame {
    let frames = this.frames.get(direction);
    if (!frames) this.frames.set(direction, (frames = new Map() as ByTarget<Frame>));
    return (entryFor(frames, factors)[target] ??= new Frame(factors, this.normal(target), direction));
  }

  private normal(target: Target): Float64Array {
    const live = this.setting.periods.find(({ exercise }) => exercise === 'graph');
    if (target === 'expiry' || !live) return this.mix;
    return (this.boundaryNormal ??= guessNormal(this.setting, (live.start + live.end) / 2, this.mix));
  }
}
