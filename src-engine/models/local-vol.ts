/** An asset's local volatility as a multiple of its `vol`: a power of the spot, or a surface through a grid. */
import { once } from '../math/once.ts';
import { monotoneSpline, smoothSpline, type Cubic } from '../math/spline.ts';
import { powerLogSkew, surfaceLogSkew, type LocalVolSurface, type LogSkew } from './log-skew.ts';

export interface SkewInput {
  cev?: { beta: number; pivot: number };
  localVol?: LocalVolSurface;
}

export type Skew = (time: number, spot: number) => number;
/** A skew, with the same function in the form that grids sample quickly. */
export type LocalVol = Skew & { log(): LogSkew };

/** Methods come back to the same few times again and again. */
const MOST_SLICES_KEPT = 8192;

/** The logarithm is interpolated, so the multiple stays positive: without overshoot in time, then smoothly in ln S. */
export function surfaceSkew({ times, spots, values }: LocalVolSurface): Skew {
  const logSpots = once(() => spots.map(Math.log));
  const inTime = once(() =>
    spots.map((_, j) =>
      monotoneSpline(
        times,
        values.map((row) => Math.log(row[j])),
      ),
    ),
  );
  const slices = new Map<number, Cubic>();
  return (time, spot) => {
    let slice = slices.get(time);
    if (!slice) {
      if (slices.size >= MOST_SLICES_KEPT) slices.clear();
      slice = smoothSpline(
        logSpots(),
        inTime().map((spline) => spline.at(time)),
      );
      slices.set(time, slice);
    }
    return Math.exp(slice.at(Math.log(spot)));
  };
}

/** Undefined for a lognormal asset. */
export function skewOf({ cev, localVol }: SkewInput): LocalVol | undefined {
  if (localVol) return Object.assign(surfaceSkew(localVol), { log: once(() => surfaceLogSkew(localVol)) });
  if (!cev || cev.beta === 1) return undefined;
  const power: Skew = (_time, spot) => (spot / cev.pivot) ** (cev.beta - 1);
  return Object.assign(power, { log: once(() => powerLogSkew(cev.beta - 1, cev.pivot)) });
}
