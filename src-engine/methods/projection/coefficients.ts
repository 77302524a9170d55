/** Gives the grid its coefficients: the covariances and yields of P and Q at each node. */
import type { Curve } from '../../models/curve.ts';
import type { LogSkew } from '../../models/log-skew.ts';
import type { Model } from '../../models/model.ts';
import { floats, kernel } from './kernel.ts';
import type { Mesh } from './mesh.ts';
import type { Portfolios } from './portfolios.ts';

/** Called once the kernel holds the mesh. The function it returns sets the coefficients of one step of an interval, and tells whether they changed. */
export type Coefficients = (mesh: Mesh) => (interval: number, from: number, to: number) => boolean;

/** The kernel has two ghost lines on each side of a row. */
export const GHOSTS = 2;
const FIRST_YIELD = 3;

/** Whether two steps' lengths, or a curve's means over them, differ by rounding alone. */
export const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-11 * Math.abs(b);

/** ln S at each node, of the asset that is the whole of P (0) or of Q (1). A ghost repeats the line beside it. */
function logSpotsOn({ levels, mixes }: Mesh, portfolios: Portfolios, side: number, size: number): Float64Array {
  const { isSpread, hasMix, cash } = portfolios;
  const stride = mixes.length + 2 * GHOSTS;
  const logSpots = new Float64Array(levels.length * stride);
  const offsets = mixes.map((mix) => {
    if (isSpread) return Math.log((side === 0 ? cash + Math.exp(mix) : Math.exp(mix)) / size);
    return Math.log(cash / size / (hasMix ? 1 + Math.exp(side === 0 ? -mix : mix) : 1));
  });
  for (let row = 0; row < levels.length; row++) {
    const logLevel = isSpread && side === 1 ? 0 : Math.log(Math.abs(levels[row]));
    for (let k = 0; k < stride; k++)
      logSpots[row * stride + k] = logLevel + offsets[Math.min(Math.max(k - GHOSTS, 0), mixes.length - 1)];
  }
  return logSpots;
}

/** A skew's slices at a mesh's nodes: each is the values, then the rates. */
class SampledSkew {
  readonly logSkew: LogSkew;
  private readonly logSpots: Float64Array;
  private readonly slices: (Float32Array | undefined)[] = [];

  constructor(logSkew: LogSkew, logSpots: Float64Array) {
    this.logSkew = logSkew;
    this.logSpots = logSpots;
  }

  slice(k: number): Float32Array {
    return (this.slices[k] ??= this.logSkew.sample(k, this.logSpots));
  }
}

/**
 * Where a skew runs away, one of two assets moves by no more than this deviation in a step, or the terms across lines
 * would be unstable. Finer steps lift the limit, so what it costs is in the error estimate.
 */
const MOST_STEP = 1.5;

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
    const length = 2 * mesh.levels.length * (mesh.mixes.length + 2 * GHOSTS);
    const [slices, timeWeights] = [floats('skews', 4 * length), floats('skewWeights', 8).fill(0)];
    const isSmiled = skews.some(Boolean);
    const held = [-1, -1, -1, -1];
    const set = [NaN, NaN, NaN, NaN, NaN];
    const vols = [0, 0];
    let hasChanged = true;
    const setConstant = (coefficient: number, value: number): void => {
      if (isSame(set[coefficient], value)) return;
      run.setConstant(coefficient, (set[coefficient] = value));
      hasChanged = true;
    };
    const hold = (skew: SampledSkew, place: number, k: number): void => {
      if (held[place] !== k) slices.set(skew.slice((held[place] = k)), place * length);
    };
    return (_, from, to) => {
      hasChanged = isSmiled;
      for (let side = 0; side < assets.length; side++) {
        const skew = skews[side];
        vols[side] = Math.sqrt(meanOf(variances[side], from, to));
        setConstant(FIRST_YIELD + side, meanOf(assets[side].yield, from, to));
        if (!skew) continue;
        const { before, after, weights } = skew.logSkew.weightsAt((from + to) / 2);
        hold(skew, 2 * side, before);
        hold(skew, 2 * side + 1, after);
        for (let k = 0; k < 4; k++) timeWeights[4 * side + k] = weights[k];
      }
      const correlation = model.correlation[0].at(1) ?? 0;
      const mostVol = portfolios.hasMix ? MOST_STEP / Math.sqrt(to - from) : Infinity;
      if (isSmiled) run.setLocalCovariances(vols[0], vols[1], correlation, mostVol);
      else for (let k = 0; k < 3; k++) setConstant(k, k === 1 ? correlation * vols[0] * vols[1] : vols[k / 2] ** 2);
      return hasChanged;
    };
  };
}

/** `fits` holds one fit for each interval, as the kernel reads it. */
export function fittedCoefficients(fits: readonly Float32Array[]): Coefficients {
  return () => {
    let held = -1;
    return (interval) => {
      if (held === interval) return false;
      floats('fit', fits[interval].length).set(fits[(held = interval)]);
      kernel().setFitted();
      return true;
    };
  };
}
