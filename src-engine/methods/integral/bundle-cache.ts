import { BundleMaker, type Bundle } from './bundle.ts';
import type { Factors, Step } from './diffusion.ts';
import { chooseDirection, type Direction } from './direction.ts';

/** Steps shorter than the option's life by each further factor of this get a bundle of their own, with fewer lines. */
const HORIZON_RATIO = 4;
const HORIZONS = 3;

/** The bundles for one mix, kept for the steps that can share them. */
export class BundleCache {
  private readonly maker: BundleMaker;
  private readonly mix: Float64Array;
  private readonly ray: Float64Array;
  private readonly expiry: number;
  private readonly directions = new Map<Factors, Direction>();
  private readonly bundles = new WeakMap<Factors, (Bundle | undefined)[]>();

  constructor(maker: BundleMaker, mix: Float64Array, ray: Float64Array, expiry: number) {
    this.maker = maker;
    this.mix = mix;
    this.ray = ray;
    this.expiry = expiry;
  }

  direction(factors: Factors): Direction {
    const direction = this.directions.get(factors) ?? chooseDirection(factors, this.ray, this.mix, this.expiry);
    this.directions.set(factors, direction);
    return direction;
  }

  /** The lines run in the direction that suits the factors `steering`. */
  bundle({ factors, elapsed }: Step, wanted: number, steering = factors): Bundle {
    const scrambles = BundleMaker.scrambles(factors);
    const shortness = scrambles
      ? 0
      : Math.min(Math.floor(Math.log(this.expiry / elapsed) / Math.log(HORIZON_RATIO)), HORIZONS - 1);
    const variant = scrambles ? wanted : 0;
    const make = (): Bundle =>
      this.maker.make(factors, this.mix, this.direction(steering), this.expiry / HORIZON_RATIO ** shortness, variant);
    if (steering !== factors) return make();
    const known = this.bundles.get(factors) ?? [];
    this.bundles.set(factors, known);
    return (known[Math.max(variant + shortness, 0)] ??= make());
  }
}
