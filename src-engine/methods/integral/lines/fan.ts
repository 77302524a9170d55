/** The bundles of one fineness from one point, kept for the steps that can share them. */
import type { Factors, Step } from '../diffusion.ts';
import type { LegPoint } from '../legs.ts';
import type { Setting } from '../setting.ts';
import { Aim, type Target } from './aim.ts';
import type { Bundle, BundleMaker } from './bundle.ts';
import type { Direction } from './direction.ts';
import type { Frame } from './frame.ts';
import { scrambles } from './rules.ts';

/** Steps shorter than the option's life by each further factor of this get a bundle of their own, with fewer lines. */
const HORIZON_RATIO = 4;
const HORIZONS = 3;

/** A frame, what it was asked for with, and the bundles made on it. */
interface Shelf {
  frame: Frame;
  target: Target;
  along: Direction | undefined;
  known: (Bundle | undefined)[];
}

export function todaysAim(setting: Setting): Aim {
  return (setting.todaysAim ??= new Aim(setting, setting.today));
}

function aimFrom(setting: Setting, point: LegPoint): Aim {
  return point === setting.today ? todaysAim(setting) : new Aim(setting, point);
}

export class Fan {
  readonly point: LegPoint;
  readonly aim: Aim;
  private readonly expiry: number;
  private readonly maker: BundleMaker;
  private readonly bundles = new Map<Frame, (Bundle | undefined)[]>();
  /** One step after another asks for the same. */
  private lastShelf: Shelf | null = null;

  constructor(setting: Setting, maker: BundleMaker, point: LegPoint, aim = aimFrom(setting, point)) {
    this.point = point;
    this.aim = aim;
    this.expiry = setting.expiry;
    this.maker = maker;
  }

  bundle({ factors, elapsed }: Step, target: Target, scrambling: number, along?: Direction): Bundle {
    const { frame, known } = this.shelfFor(factors, target, along);
    let horizon = this.expiry;
    let shortness = 0;
    for (; shortness < HORIZONS - 1 && elapsed * HORIZON_RATIO <= horizon; shortness++) horizon /= HORIZON_RATIO;
    const variant = scrambles(factors, this.maker.fineness) ? scrambling : 0;
    return (known[variant * HORIZONS + shortness] ??= this.maker.make(frame, target, horizon, variant, known));
  }

  private shelfFor(factors: Factors, target: Target, along: Direction | undefined): Shelf {
    const last = this.lastShelf;
    if (last?.frame.factors === factors && last.target === target && last.along === along) return last;
    const frame = this.aim.frame(factors, target, along);
    let known = this.bundles.get(frame);
    if (!known) this.bundles.set(frame, (known = []));
    return (this.lastShelf = { frame, target, along, known });
  }
}
