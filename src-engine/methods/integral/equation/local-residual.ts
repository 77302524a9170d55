/** The Robin condition under local volatility. W′, and the derivative by the point's own ln f, are central differences. */
import { addScaled, scale } from '../../../math/matrix.ts';
import type { Sensitivities } from '../expectation/expectation.ts';
import { LocalExpectation } from '../expectation/local-expectation.ts';
import type { SolverContext } from '../problem/context.ts';
import type { Transport } from '../wkb/transport.ts';
import type { CollocationPoint, Residual, Row, Slices } from './residual.ts';

/** As a fraction of each step's own deviation. */
const DIFFERENCE_STEP = 0.005;
/** The same, for the derivatives by the parameters, which are differences already. */
const RISK_STEP = 0.01;

/** The signs of the moves along the lines and of ln(P/R), at which the differences are taken. */
const CORNERS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

export class LocalResidual implements Residual {
  private readonly context: SolverContext;
  private readonly expectation: LocalExpectation;
  private readonly termCount: number;

  constructor(context: SolverContext, transports: readonly Transport[], termCount: number, digits: number) {
    this.context = context;
    this.expectation = new LocalExpectation(context, transports, digits);
    this.termCount = termCount;
  }

  evaluate(point: CollocationPoint, centre: Float64Array, slices: Slices, out: Float64Array, at: number): Row {
    const { expectation, termCount } = this;
    const { side } = this.context.legs;
    const { move } = point.direction;
    const deviation = Math.max(...move.map(Math.abs));
    const kernel = new Float64Array(slices.length * termCount);
    // Index 0 is for the gains, and 1 for the losses.
    const sums = [0, 0];
    const localSums = [0, 0];
    point.timeNodes.forEach(({ step, weight, yields, blend }, k) => {
      const weights = side.map((_, j) => weight * (yields ? yields[j] : 1));
      const along = DIFFERENCE_STEP * step.scale;
      const across = along * deviation;
      for (const [forward, outward] of CORNERS) {
        const logs = centre.map((log, j) => log + forward * along * move[j] + (side[j] > 0 ? outward * across : 0));
        const fraction = (point.robin + forward / along) / CORNERS.length;
        let kept = logs.map((log, j) => Math.exp(log + step.logGrowth[j]));
        if (slices[k] || !blend) {
          kept = expectation.take(logs, step, point.lineNodes[k], slices[k], weights, 'boundary', false).parts.slice();
          if (slices[k])
            addScaled(kernel.subarray(k * termCount, (k + 1) * termCount), fraction, expectation.byCoefficients);
        }
        kept.forEach((part, j) => {
          const term = fraction * weights[j] * side[j] * part;
          const which = weights[j] * side[j] > 0 ? 0 : 1;
          sums[which] += which === 0 ? term : -term;
          localSums[which] += ((which === 0 ? term : -term) * outward) / across;
        });
      }
    });
    const [gains, losses] = sums;
    const mean = (gains + losses) / 2;
    out.set(scale(kernel, 1 / mean), at);
    return {
      residual: Math.log(gains / losses),
      losses,
      local: localSums[0] / gains - localSums[1] / losses,
    };
  }

  addRisk(point: CollocationPoint, centre: Float64Array, slices: Slices, multiple: number, sum: Sensitivities): void {
    const { move } = point.direction;
    point.timeNodes.forEach(({ step, weight, yields }, k) => {
      if (yields && !slices[k]) return;
      const shift = RISK_STEP * step.scale;
      for (const sign of [1, -1]) {
        const logs = centre.map((log, j) => log + sign * shift * move[j]);
        this.expectation.take(logs, step, point.lineNodes[k], slices[k], yields, 'spots');
        this.expectation.addParameterRisk(sum, multiple * weight * (point.robin / 2 + sign / (2 * shift)));
      }
    });
  }
}
