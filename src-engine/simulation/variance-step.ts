/**
 * One step of dv = κ(θ − v)dt + ξ√v dZ by Andersen's quadratic-exponential scheme (2008): the new variance v′ has the
 * exact conditional mean m and variance, as a squared normal or, near zero, as an exponential with a mass at zero.
 *
 * The integrals that drive the assets follow from the innovation v′ − m:
 *
 *     ∫v dt ≈ E∫v dt + (v′ − m)·dt/2,      ∫√v dZ ≈ (v′ − m)(1 + κ·dt/2)/ξ
 */
import { normalCdf } from '../math/normal.ts';
import type { VarianceFactor } from '../models/model.ts';

/** Andersen's switch between the two shapes, in variance over squared mean. */
const SHAPE_SWITCH = 1.5;
/** Below this variance over squared mean, the step is Gaussian to rounding. */
const NEARLY_CERTAIN = 1e-12;

/** The mean of the variance over the next `duration` years. */
export function meanVariance({ mean, speed }: VarianceFactor, variance: number, duration: number): number {
  const decay = speed * duration;
  return mean + (variance - mean) * (decay > 0 ? -Math.expm1(-decay) / decay : 1);
}

export class VarianceStep {
  /** ∫v dt over the last step. */
  integral = 0;
  private readonly factor: VarianceFactor;
  private shape: 'gaussian' | 'quadratic' | 'exponential' = 'gaussian';
  private duration = 0;
  private shock = 0;
  private mean = 0;
  private innovation = 0;
  /** Quadratic: v′ = scale·(√centre + Z)². Exponential: v′ is 0 with chance `centre`, else has the mean `scale`. */
  private scale = 0;
  private centre = 0;

  constructor(factor: VarianceFactor) {
    this.factor = factor;
  }

  /** The variance after `duration`, given a standard normal `shock`. */
  advance(variance: number, duration: number, shock: number): number {
    const { mean: level, speed, volOfVol } = this.factor;
    const reverted = -Math.expm1(-speed * duration);
    const span = speed > 0 ? reverted / speed : duration;
    const mean = variance + (level - variance) * reverted;
    const spread = volOfVol * volOfVol * span * (variance * (1 - reverted) + 0.5 * level * reverted);
    const next = this.sample(mean, spread / (mean * mean), shock);
    this.duration = duration;
    this.shock = shock;
    this.mean = mean;
    this.innovation = next - mean;
    this.integral = Math.max(level * duration + (variance - level) * span + 0.5 * duration * this.innovation, 0);
    return next;
  }

  private sample(mean: number, dispersion: number, shock: number): number {
    if (!(dispersion > NEARLY_CERTAIN && dispersion < 1 / NEARLY_CERTAIN)) {
      this.shape = 'gaussian';
      return mean;
    }
    if (dispersion <= SHAPE_SWITCH) {
      const inverse = 2 / dispersion;
      this.shape = 'quadratic';
      this.centre = inverse - 1 + Math.sqrt(inverse * (inverse - 1));
      this.scale = mean / (1 + this.centre);
      const root = Math.sqrt(this.centre) + shock;
      return this.scale * root * root;
    }
    this.shape = 'exponential';
    this.centre = (dispersion - 1) / (dispersion + 1);
    this.scale = mean / (1 - this.centre);
    return Math.max(this.scale * Math.log((1 - this.centre) / normalCdf(-shock)), 0);
  }

  /**
   * The log return over the last step of an asset with volatility `vol`·√v, the given correlation with Z, and the
   * standard normal `shock` that has that correlation with the step's own. Its exponential has the mean 1.
   */
  logReturn(vol: number, correlation: number, shock: number): number {
    const { integral, duration } = this;
    if (this.shape === 'gaussian') return vol * Math.sqrt(integral) * shock - 0.5 * vol * vol * integral;
    const along = vol * correlation;
    const across = vol * Math.sqrt(integral) * (shock - correlation * this.shock);
    const loading = (along * (1 + 0.5 * this.factor.speed * duration)) / this.factor.volOfVol;
    const slope = loading - 0.25 * along * along * duration;
    const compensator = this.logMeanOfExponential(slope);
    if (Number.isNaN(compensator)) return across + loading * this.innovation - 0.5 * vol * vol * integral;
    return across - 0.5 * (vol * vol - along * along) * integral + slope * this.innovation - compensator;
  }

  /** ln E[exp(slope·(v′ − m))]; NaN where it is infinite. */
  private logMeanOfExponential(slope: number): number {
    const { centre, mean } = this;
    const reach = slope * this.scale;
    if (this.shape === 'quadratic') {
      return (reach * centre) / (1 - 2 * reach) - 0.5 * Math.log1p(-2 * reach) - slope * mean;
    }
    return reach < 1 ? Math.log(centre + (1 - centre) / (1 - reach)) - slope * mean : NaN;
  }
}
