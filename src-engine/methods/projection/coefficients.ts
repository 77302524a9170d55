/** Gives the grid its coefficients: the covariances and yields of P and Q at each node. */
import type { Curve } from '../../models/curve.ts';
import type { LogSkew } from '../../models/log-skew.ts';
import type { Model } from '../../models/model.ts';
import { doubles, floats, kernel } from './kernel.ts';
import type { Mesh } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';

/** Called once the kernel holds the mesh. The function it returns sets the coefficients of one step of an interval. */
export type Coefficients = (mesh: Mesh) => (interval: number, from: number, to: number) => void;

/** The kernel has two ghost lines on each side of a row. */
export const GHOSTS = 2;
const FIRST_YIELD = 3;

/** ln S at each node, of the asset that is the whole of P (0) or of Q (1). */
function logSpotsOn({ levels, mixes }: Mesh, portfolios: Portfolios, side: number, size: number): Float64Array {
  const { isSpread, hasMix, cash } = portfolios;
  const stride = mixes.length + 2 * GHOSTS;
  const logSpots = new Float64Array(levels.length * stride).fill(NaN);
  const offsets = mixes.map((mix) => {
    if (isSpread) return Math.log((side === 0 ? cash + Math.exp(mix) : Math.exp(mix)) / size);
    return Math.log(cash / size / (hasMix ? 1 + Math.exp(side === 0 ? -mix : mix) : 1));
  });
  for (let row = 0; row < levels.length; row++) {
    const logLevel = isSpread && side === 1 ? 0 : Math.log(Math.abs(levels[row]));
    for (let line = 0; line < mixes.length; line++) logSpots[row * stride + GHOSTS + line] = logLevel + offsets[line];
  }
  return logSpots;
}

/** A skew's slices at a mesh's nodes: each is the values, then the rates. */
class SampledSkew {
  private readonly logSkew: LogSkew;
  private readonly logSpots: Float64Array;
  private readonly slices: (Float64Array | undefined)[] = [];

  constructor(logSkew: LogSkew, logSpots: Float64Array) {
    this.logSkew = logSkew;
    this.logSpots = logSpots;
  }

  get length(): number {
    return 2 * this.logSpots.length;
  }

  slice(k: number): Float64Array {
    return (this.slices[k] ??= this.sample(k));
  }

  private sample(k: number): Float64Array {
    const { logSpots } = this;
    const { value, rate } = this.logSkew.slice(k);
    const out = new Float64Array(this.length);
    for (let node = 0; node < logSpots.length; node++) {
      if (Number.isNaN(logSpots[node])) continue;
      out[node] = value.at(logSpots[node]);
      out[logSpots.length + node] = rate.at(logSpots[node]);
    }
    return out;
  }
}

const meanOf = (curve: Curve, from: number, to: number): number => curve.integral(from, to) / (to - from);

/** For one or two assets. The models may differ from the portfolios' own in their curves and correlation. */
export function exactCoefficients(portfolios: Portfolios): (model: Model) => Coefficients {
  const { inP, inQ, problem } = portfolios;
  const order = inP[0] > 0 ? [0, 1].slice(0, inP.length) : [1, 0];
  const sampled = new Map<Mesh, (SampledSkew | undefined)[]>();
  const sample = (mesh: Mesh): (SampledSkew | undefined)[] =>
    order.map((i, side) => {
      const { skew } = problem.model.assets[i];
      return skew && new SampledSkew(skew.log(), logSpotsOn(mesh, portfolios, side, inP[i] + inQ[i]));
    });
  return (model) => (mesh) => {
    const run = kernel();
    const skews = sampled.get(mesh) ?? sample(mesh);
    sampled.set(mesh, skews);
    const assets = order.map((i) => model.assets[i]);
    const variances = assets.map(({ vol }) => vol.times(vol));
    const held = [-1, -1, -1, -1];
    const set = [NaN, NaN, NaN, NaN, NaN];
    const setConstant = (coefficient: number, value: number): void => {
      if (set[coefficient] !== value) run.setConstant(coefficient, (set[coefficient] = value));
    };
    const hold = (skew: SampledSkew, place: number, k: number): void => {
      if (held[place] !== k) doubles('skews', 4 * skew.length).set(skew.slice((held[place] = k)), place * skew.length);
    };
    return (_, from, to) => {
      for (let side = 0; side < assets.length; side++) {
        const [skew, logSkew] = [skews[side], assets[side].skew?.log()];
        const variance = meanOf(variances[side], from, to);
        setConstant(FIRST_YIELD + side, meanOf(assets[side].yield, from, to));
        if (!skew || !logSkew) {
          setConstant(2 * side, variance);
          continue;
        }
        const { before, after, weights } = logSkew.weightsAt((from + to) / 2);
        hold(skew, 2 * side, before);
        hold(skew, 2 * side + 1, after);
        run.setLocalVariance(side, variance, weights[0], weights[1], weights[2], weights[3]);
      }
      if (assets.length > 1) run.setCovariance(model.correlation[0][1]);
    };
  };
}

/** `fits` holds one fit for each interval, as the kernel reads it. */
export function fittedCoefficients(fits: readonly Float32Array[]): Coefficients {
  return () => {
    let held = -1;
    return (interval) => {
      if (held === interval) return;
      floats('fit', fits[interval].length).set(fits[(held = interval)]);
      kernel().setFitted();
    };
  };
}
