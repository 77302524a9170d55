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
  directions: Map<Factors, Direction>;
  bundles: WeakMap<Factors, Record<Target, (Bundle | undefined)[]>>;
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

  direction(point: LegPoint, factors: Factors): Direction {
    const { diffusion, expiry } = this.setting;
    const { normals, directions } = this.keptFor(point);
    const direction =
      directions.get(factors) ?? chooseDirection(factors, diffusion.ray, [normals.boundary, normals.expiry], expiry);
    directions.set(factors, direction);
    return direction;
  }

  /** The lines run in the direction that suits the factors `steering`. */
  bundle(point: LegPoint, { factors, elapsed }: Step, target: Target, scrambling: number, steering = factors): Bundle {
    const { expiry } = this.setting;
    const { normals, bundles } = this.keptFor(point);
    const scrambles = BundleMaker.scrambles(factors);
    const halvings = Math.floor(Math.max(Math.log(expiry / elapsed), 0) / Math.log(HORIZON_RATIO));
    const [shortness, variant] = scrambles ? [0, scrambling] : [Math.min(halvings, HORIZONS - 1), 0];
    const make = (): Bundle =>
      this.maker.make(
        factors,
        normals[target],
        this.direction(point, steering),
        expiry / HORIZON_RATIO ** shortness,
        variant,
      );
    if (steering !== factors) return make();
    const known = bundles.get(factors) ?? { boundary: [], expiry: [] };
    bundles.set(factors, known);
    return (known[target][variant + shortness] ??= make());
  }

  private keptFor(point: LegPoint): Kept {
    let kept = this.kept.get(point);
    if (kept) return kept;
    const live = this.setting.periods.find(({ exercise }) => exercise === 'graph');
    const boundary = live ? guessNormal(this.setting, (live.start + live.end) / 2, point.mix) : point.mix;
    kept = { normals: { boundary, expiry: point.mix }, directions: new Map(), bundles: new WeakMap() };
    this.kept.set(point, kept);
    return kept;
  }
}
