import { BundleMaker, type Bundle } from './bundle.ts';
import type { Factors, Step } from './diffusion.ts';
import { chooseDirection, type Direction } from './direction.ts';
import { guessNormal } from './first-guess.ts';
import type { LegPoint } from './legs.ts';
import type { Setting } from './setting.ts';

/** Steps shorter than the option's life by each further factor of this get a bundle of their own, with fewer lines. */
const HORIZON_RATIO = 4;
const HORIZONS = 3;

/** What a bundle's lines will cross: the exercise boundary, or P = R at expiry. */
export type Target = 'boundary' | 'expiry';

interface Kept {
  normals: Record<Target, Float64Array>;
  directions: WeakMap<Factors, Partial<Record<Target, Direction>>>;
  bundles: WeakMap<Direction, WeakMap<Factors, Record<Target, Bundle[]>>>;
}

/** The bundles from each point, kept for the steps that can share them. */
export class BundleCache {
  private readonly setting: Setting;
  private readonly maker: BundleMaker;
  private readonly kept = new WeakMap<LegPoint, Kept>();

  constructor(setting: Setting, maker: BundleMaker) {
    this.setting = setting;
    this.maker = maker;
  }

  /** The direction in which to cross `target`; one for the boundary serves at expiry too. */
  direction(point: LegPoint, factors: Factors, target: Target): Direction {
    const { diffusion, expiry } = this.setting;
    const { normals, directions } = this.keptFor(point);
    const known = directions.get(factors) ?? {};
    directions.set(factors, known);
    const crossed = target === 'boundary' ? [normals.boundary, normals.expiry] : [normals.expiry];
    return (known[target] ??= chooseDirection(factors, diffusion.ray, crossed, expiry));
  }

  bundle(point: LegPoint, { factors, elapsed }: Step, target: Target, scrambling: number, along?: Direction): Bundle {
    const { expiry } = this.setting;
    const { normals, bundles } = this.keptFor(point);
    const direction = along ?? this.direction(point, factors, target);
    const halvings = Math.floor(Math.max(Math.log(expiry / elapsed), 0) / Math.log(HORIZON_RATIO));
    const [shortness, variant] = BundleMaker.scrambles(factors)
      ? [0, scrambling]
      : [Math.min(halvings, HORIZONS - 1), 0];
    const byFactors = bundles.get(direction) ?? new WeakMap<Factors, Record<Target, Bundle[]>>();
    const known = byFactors.get(factors) ?? { boundary: [], expiry: [] };
    bundles.set(direction, byFactors.set(factors, known));
    const horizon = expiry / HORIZON_RATIO ** shortness;
    return (known[target][variant + shortness] ??= this.maker.make(
      factors,
      normals[target],
      direction,
      horizon,
      variant,
    ));
  }

  private keptFor(point: LegPoint): Kept {
    let kept = this.kept.get(point);
    if (kept) return kept;
    const live = this.setting.periods.find(({ exercise }) => exercise === 'graph');
    const boundary = live ? guessNormal(this.setting, (live.start + live.end) / 2, point.mix) : point.mix;
    kept = { normals: { boundary, expiry: point.mix }, directions: new WeakMap(), bundles: new WeakMap() };
    this.kept.set(point, kept);
    return kept;
  }
}
