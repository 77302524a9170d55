/**
 * Paths of a model on a time grid. A state holds the spots, then the variance factor (1 if there is none).
 *
 * A step is cut into substeps on which the volatility curves are constant, so lognormal assets are exact on any grid.
 * Under local volatility a substep is a displaced lognormal that matches the diffusion coefficient and its slope, and
 * zero absorbs with the Brownian bridge's chance. In every model a spot's mean grows by `growth` over a step.
 */
import type { Random } from '../math/random.ts';
import { withVarianceFactor } from '../models/correlation.ts';
import { dividendTimes, spotsOf, type Asset, type Model } from '../models/model.ts';
import { Correlator } from './correlator.ts';
import { buildSubstep, cutSteps, drifts, SKEW_VARIANCE, type Substep } from './substeps.ts';
import { VarianceStep } from './variance-step.ts';

/** The relative move over which the slope of the local volatility is measured. */
const SLOPE_BUMP = 1e-4;
/** The displaced lognormal divides by the elasticity, and at this one is already a normal. */
const LEAST_ELASTICITY = 1e-5;

/** The given times with today and every dividend's time, increasing: a grid that a stepper accepts. */
export function gridThrough(model: Model, times: readonly number[]): number[] {
  return [...new Set([0, ...times, ...dividendTimes(model)])].sort((a, b) => a - b);
}

export class PathStepper {
  readonly model: Model;
  readonly times: readonly number[];
  /** The number of assets, and so the place of the variance in a state. */
  readonly size: number;
  /** The discount factor from each time to today. */
  readonly discounts: Float64Array;
  /** By step, then asset: the mean of the spot after the step over the spot before, cash dividends aside. */
  readonly growth: Float64Array[];
  /** By time, then asset: the cash dividends; undefined where there are none. */
  readonly dividends: (Float64Array | undefined)[];
  private readonly cuts: number[][];
  protected readonly substeps: Substep[];
  /** Where each step starts among the substeps, and where the last ends. */
  protected readonly firstSubstep = [0];
  protected readonly correlator: Correlator;
  private readonly varianceStep: VarianceStep | undefined;
  private readonly skews: Asset['skew'][];
  /** A substep's random numbers: the correlated normals, then under local volatility a uniform for each asset. */
  protected readonly noiseWidth: number;
  readonly noise: Float64Array;

  /**
   * `times` increase from 0 and include every dividend's time (see `gridThrough`). A stepper made as the `twin` of
   * another reads that one's random numbers, for a model that differs by a small move of its curves.
   */
  constructor(model: Model, times: readonly number[], twin?: PathStepper, cuts = twin?.cuts ?? cutSteps(model, times)) {
    const { assets, correlation, variance, rate } = model;
    this.model = model;
    this.times = times;
    this.size = assets.length;
    this.discounts = Float64Array.from(times, (time) => Math.exp(-rate.integral(0, time)));
    this.growth = times.slice(1).map((to, step) => drifts(model, times[step], to).map(Math.exp));
    this.dividends = times.map(() => undefined);
    assets.forEach((asset, i) => asset.dividends.forEach(({ time, amount }) => this.book(i, time, amount)));
    this.cuts = cuts;
    this.substeps = cuts.flatMap((own) => own.slice(1).map((to, k) => buildSubstep(model, own[k], to)));
    cuts.forEach((own, step) => this.firstSubstep.push(this.firstSubstep[step] + own.length - 1));
    this.correlator =
      twin?.correlator ??
      new Correlator(variance ? withVarianceFactor(correlation, variance.correlation) : correlation);
    this.varianceStep = variance && new VarianceStep(variance);
    this.skews = assets.map((asset) => asset.skew);
    this.noiseWidth = this.correlator.size + (this.skews.some(Boolean) ? this.size : 0);
    this.noise = twin?.noise ?? new Float64Array(this.substeps.length * this.noiseWidth);
  }

  private book(asset: number, time: number, amount: number): void {
    const index = this.times.indexOf(time);
    if (index < 0) throw new RangeError(`the time grid misses the dividend at ${time}`);
    (this.dividends[index] ??= new Float64Array(this.size))[asset] = amount;
  }

  /** How many substeps a whole path has: a measure of its cost. */
  get substepCount(): number {
    return this.substeps.length;
  }

  /** A new state, at today's market. */
  today(): Float64Array {
    return Float64Array.from([...spotsOf(this.model), this.model.variance?.initial ?? 1]);
  }

  /** Moves `state` from `times[step]` to just before the dividends at `times[step + 1]`, on fresh random numbers. */
  step(step: number, state: Float64Array, random: Random): void {
    this.draw(step, random);
    this.advance(step, state);
  }

  /** Draws the step's random numbers, which then serve every `advance` over it until the next draw. */
  draw(step: number, random: Random): void {
    const { noise, noiseWidth, correlator } = this;
    for (let substep = this.firstSubstep[step]; substep < this.firstSubstep[step + 1]; substep++) {
      correlator.draw(random, noise, substep * noiseWidth);
      for (let k = correlator.size; k < noiseWidth; k++) noise[substep * noiseWidth + k] = random.uniform();
    }
  }

  /** Adds `size` to one asset's shock over the step just drawn, and to every other shock by its correlation. */
  shift(step: number, asset: number, size: number): void {
    const { noise, model } = this;
    const duration = this.times[step + 1] - this.times[step];
    for (let substep = this.firstSubstep[step]; substep < this.firstSubstep[step + 1]; substep++) {
      const at = substep * this.noiseWidth;
      const shift = size * Math.sqrt(this.substeps[substep].duration / duration);
      for (let i = 0; i < this.size; i++) noise[at + i] += shift * model.correlation[asset][i];
      if (model.variance) noise[at + this.size] += shift * model.variance.correlation[asset];
    }
  }

  /** As `step`, on the random numbers last drawn for that step. */
  advance(step: number, state: Float64Array): void {
    const { size, noise, varianceStep, skews } = this;
    for (let index = this.firstSubstep[step]; index < this.firstSubstep[step + 1]; index++) {
      const substep = this.substeps[index];
      const { vols, drifts, duration } = substep;
      const at = index * this.noiseWidth;
      const root = Math.sqrt(duration);
      if (varianceStep) state[size] = varianceStep.advance(state[size], duration, noise[at + size]);
      for (let i = 0; i < size; i++) {
        const skew = skews[i];
        if (skew) state[i] = this.skewedMove(skew, substep, i, state[i], at);
        else state[i] *= Math.exp(drifts[i] + this.logReturn(i, vols[i], root, noise[at + i]));
      }
    }
  }

  /** Takes the dividends at `times[index]` off the spots. */
  payDividends(index: number, state: Float64Array): void {
    const amounts = this.dividends[index];
    if (amounts) for (let i = 0; i < this.size; i++) state[i] = Math.max(state[i] - amounts[i], 0);
  }

  /** The step's Brownian increments as standard normals with the model's correlation: assets, then any variance. */
  shocks(step: number, out: Float64Array): void {
    const { noise, noiseWidth } = this;
    const first = this.firstSubstep[step];
    const duration = this.times[step + 1] - this.times[step];
    for (let substep = first; substep < this.firstSubstep[step + 1]; substep++) {
      const weight = Math.sqrt(this.substeps[substep].duration / duration);
      for (let i = 0; i < this.correlator.size; i++) {
        out[i] = (substep > first ? out[i] : 0) + weight * noise[substep * noiseWidth + i];
      }
    }
  }

  private logReturn(asset: number, vol: number, rootDuration: number, shock: number): number {
    const { varianceStep, model } = this;
    if (varianceStep && model.variance) return varianceStep.logReturn(vol, model.variance.correlation[asset], shock);
    const deviation = vol * rootDuration;
    return deviation * (shock - 0.5 * deviation);
  }

  /** With β the elasticity of S·skew(S), S′/S = 1 + (exp(log return at the volatility βσ) − 1)/β. */
  private skewedMove(
    skew: NonNullable<Asset['skew']>,
    substep: Substep,
    asset: number,
    spot: number,
    at: number,
  ): number {
    if (spot === 0) return 0;
    const halfGrowth = Math.exp(0.5 * substep.drifts[asset]);
    const start = spot * halfGrowth;
    const multiple = skew(substep.middle, start);
    const measured = 1 + Math.log(skew(substep.middle, start * (1 + SLOPE_BUMP)) / multiple) / Math.log1p(SLOPE_BUMP);
    const elasticity = Math.abs(measured) > LEAST_ELASTICITY ? measured : LEAST_ELASTICITY;
    const clock = this.varianceStep?.integral ?? substep.duration;
    const local = substep.vols[asset] * multiple;
    const curvature = 0.25 * elasticity * (elasticity - 1) * Math.min(local * local * clock, SKEW_VARIANCE);
    const vol = elasticity * local * (1 + curvature);
    const logReturn = this.logReturn(asset, vol, Math.sqrt(substep.duration), this.noise[at + asset]);
    const ratio = 1 + Math.expm1(logReturn) / elasticity;
    if (!(ratio > 0 && ratio < Infinity)) return 0;
    if (elasticity < 1) {
      const barrier = Math.log1p(-elasticity);
      const touched = Math.exp((2 * barrier * (logReturn - barrier)) / (vol * vol * clock));
      if (this.noise[at + this.correlator.size + asset] < touched) return 0;
    }
    return start * ratio * halfGrowth;
  }
}
