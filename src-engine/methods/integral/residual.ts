/**
 * The Robin condition for lognormal legs, with its exact derivatives. Moving the start along the lines by the
 * direction d multiplies leg j by exp(dⱼ) and shifts every crossing alike, so for each leg and stage
 *
 *     (c + ′) E[yⱼ; not exercised] = (c + dⱼ) E[yⱼ; not exercised] + yⱼφ at the crossing / the lines' length,
 *
 * and a crossing that moves by δξ changes that by −yⱼφ·(c + ξ/length)·δξ.
 */
import type { Residual, Row, Start } from './equation.ts';
import { LognormalExpectation } from './expectation.ts';
import { HELD, Lines } from './lines/lines.ts';
import type { Sensitivities } from './sensitivities.ts';
import type { Setting } from './setting.ts';
import type { Slice } from './surface/surface.ts';

export class LognormalResidual implements Residual {
  private readonly setting: Setting;
  private readonly termCount: number;
  private readonly tolerance: number;
  private readonly lines: Lines;
  private expectation: LognormalExpectation | undefined;
  /** By stage and term: the response of the gains, and that of the losses. */
  private pairs = new Float64Array(0);

  constructor(setting: Setting, termCount: number, crossingTolerance: number) {
    this.setting = setting;
    this.termCount = termCount;
    this.tolerance = crossingTolerance;
    this.lines = new Lines(setting.legs, crossingTolerance);
  }

  evaluate(start: Start, logs: Float64Array, slices: readonly (Slice | null)[], kernel: Float64Array, at: number): Row {
    const { lines, termCount } = this;
    const { side, count } = this.setting.legs;
    const { robin, stages, bundles, direction } = start;
    const length = stages.length * termCount;
    if (this.pairs.length < 2 * length) this.pairs = new Float64Array(2 * length);
    const { pairs } = this;
    // Each with its derivative by ln f at the start.
    let gains = 0;
    let losses = 0;
    let localGains = 0;
    let localLosses = 0;
    for (let k = 0; k < stages.length; k++) {
      const { step, weight, yields, blend } = stages[k];
      const slice = slices[k];
      const hasRegion = slice !== null || blend === null;
      const perLength = 1 / (step.scale * bundles[k].frame.stretch);
      for (let j = 0; j < count; j++) lines.multiples[j] = weight * side[j] * (yields ? yields[j] : 1);
      if (hasRegion) lines.cross(logs, step, bundles[k], slice, HELD, 'responses', robin, perLength);
      const { parts, crossed, responses } = lines;
      for (let j = 0; j < count; j++) {
        const held = hasRegion ? parts[j] : Math.exp(logs[j] + step.logGrowth[j]);
        const term =
          lines.multiples[j] * ((robin + direction.move[j]) * held + (hasRegion ? perLength * crossed[j] : 0));
        const local = side[j] > 0 ? term : 0;
        if (lines.multiples[j] > 0) {
          gains += term;
          localGains += local;
        } else {
          losses -= term;
          localLosses -= local;
        }
      }
      if (hasRegion) {
        localGains += responses[0];
        localLosses += responses[1];
      }
      if (slice) pairs.set(lines.termResponses, 2 * k * termCount);
      else pairs.fill(0, 2 * k * termCount, 2 * (k + 1) * termCount);
    }
    const perGain = 1 / gains;
    const perLoss = 1 / losses;
    for (let own = 0; own < length; own++) kernel[at + own] = pairs[2 * own + 1] * perLoss - pairs[2 * own] * perGain;
    return { residual: Math.log(gains / losses), local: localGains * perGain - localLosses * perLoss, losses };
  }

  addRisk(
    start: Start,
    logs: Float64Array,
    slices: readonly (Slice | null)[],
    multiple: number,
    sum: Sensitivities,
  ): void {
    const expectation = (this.expectation ??= new LognormalExpectation(this.setting, this.tolerance));
    start.stages.forEach(({ step, weight, yields }, k) => {
      if (yields && !slices[k]) return;
      const bundle = start.bundles[k];
      const perLength = 1 / (step.scale * bundle.frame.stretch);
      expectation.take(logs, step, bundle, slices[k], yields, 'spots', start.robin, perLength);
      expectation.addParameterRisk(sum, multiple * weight);
    });
  }
}
