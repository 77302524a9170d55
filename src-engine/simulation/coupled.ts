/**
 * Two steppers on one Brownian motion, of which the coarse takes the fine one's substeps two at a time. The mean
 * difference between their paths measures the bias of the schemes for local volatility and the variance factor.
 */
import type { Model } from '../models/model.ts';
import { cutSteps, volChangeRate } from './substeps.ts';
import { PathStepper } from './stepper.ts';

/** It draws nothing: each step follows the numbers that the fine stepper last drew for it. */
class CoarseStepper extends PathStepper {
  private readonly fine: PathStepper;

  constructor(fine: PathStepper, cuts: number[][]) {
    super(fine.model, fine.times, undefined, cuts);
    this.fine = fine;
  }

  /** Normals add. Of two uniforms the lesser decides on absorption, and is made uniform again. */
  override advance(step: number, state: Float64Array): void {
    const { noise, noiseWidth, correlator, fine } = this;
    for (let substep = this.firstSubstep[step]; substep < this.firstSubstep[step + 1]; substep++) {
      for (let k = 0; k < noiseWidth; k++) {
        const first = fine.noise[2 * substep * noiseWidth + k];
        const second = fine.noise[(2 * substep + 1) * noiseWidth + k];
        noise[substep * noiseWidth + k] =
          k < correlator.size ? Math.SQRT1_2 * (first + second) : 1 - (1 - Math.min(first, second)) ** 2;
      }
    }
    super.advance(step, state);
  }
}

/** Lognormal paths are exact, and have no coarse stepper. */
export function coupledSteppers(model: Model, times: readonly number[]): { fine: PathStepper; coarse?: PathStepper } {
  if (volChangeRate(model) === 0) return { fine: new PathStepper(model, times) };
  const cuts = cutSteps(model, times, 2);
  const halved = cuts.map((own) => own.flatMap((time, k) => (k === 0 ? [time] : [(own[k - 1] + time) / 2, time])));
  const fine = new PathStepper(model, times, undefined, halved);
  return { fine, coarse: new CoarseStepper(fine, cuts) };
}
