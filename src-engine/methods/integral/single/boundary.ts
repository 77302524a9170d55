/**
 * A solved boundary b = ln f, as plain data. In each period, with τ the time left in it, L its length, b₀ the boundary's
 * known value at its end, and 1/λ the time after which the boundary levels off,
 *
 *     b = b₀ + ζ·Σ cⱼTⱼ(2ζ − 1),    ζ² = (τ/L)·(1 + λL)/(1 + λτ)
 */
import type { VanillaResolution } from '../schemes.ts';
import type { Vanilla, VanillaPeriod } from './vanilla.ts';

interface Series {
  /** b₀ */
  endValue: number;
  coefficients: number[];
}

export interface Boundary {
  resolution: VanillaResolution;
  /** One for each period. */
  series: Series[];
}

/** The boundary levels off over about four settling times. */
const LEVELLING_FRACTION = 0.25;
/** The price is least wrong with the nodes a little further from the period's end than Radau's, for which this is ½. */
const NODE_OFFSET = 0.75;
const MOST_SLOPE_NODES = 6;
/** Equal steps in ζ favour the end of a period, where the boundary is least well known. */
const GAP_SAMPLES = [1 / 8, 3 / 8, 5 / 8, 7 / 8];

/** A derivative below this fraction of its usual size need agree only as closely as one of that size. */
export const NEGLIGIBLE = 0.01;

/** λ */
export function levellingOf({ stiffness }: VanillaPeriod): number {
  return LEVELLING_FRACTION * stiffness;
}

function stretch(period: VanillaPeriod, life: number): number {
  const levelling = levellingOf(period);
  return Math.sqrt((life * (1 / (period.end - period.start) + levelling)) / (1 + levelling * life));
}

/** By Clenshaw's recurrence. */
function seriesAt({ endValue, coefficients }: Series, zeta: number): number {
  const y = 2 * zeta - 1;
  let next = 0;
  let afterNext = 0;
  for (let j = coefficients.length - 1; j > 0; j--) {
    const own = 2 * y * next - afterNext + coefficients[j];
    afterNext = next;
    next = own;
  }
  return endValue + zeta * (y * next - afterNext + coefficients[0]);
}

/** The period that holds just after `time`, and the time left in it. */
function locate({ periods }: Vanilla, time: number): { index: number; life: number } {
  let index = 0;
  while (index < periods.length - 1 && periods[index].end <= time) index++;
  return { index, life: Math.max(periods[index].end - time, 0) };
}

export function todaysBoundary({ series }: Boundary): number {
  return seriesAt(series[0], 1);
}

export function boundaryAt(vanilla: Vanilla, { series }: Boundary, time: number): number {
  const { index, life } = locate(vanilla, time);
  return seriesAt(series[index], stretch(vanilla.periods[index], life));
}

/** Collocation node i is at 2ζ − 1 = cos(i·turn). */
export function nodeTurn(terms: number): number {
  return Math.PI / (terms + NODE_OFFSET);
}

/** √ζ at the collocation nodes nearest to `zeta`. */
function rootsAround(terms: number, zeta: number): number[] {
  const count = Math.min(3 + Math.floor(terms / 4), MOST_SLOPE_NODES, terms);
  const turn = nodeTurn(terms);
  const place = Math.acos(Math.min(2 * zeta - 1, 1)) / turn;
  const first = Math.min(Math.max(Math.round(place - (count - 1) / 2), 0), terms - count);
  return Array.from({ length: count }, (_, i) => Math.cos(((first + i) * turn) / 2));
}

/**
 * By calendar time, before expiry. The logarithm in the boundary at expiry sends a ripple through the whole series,
 * which spoils its derivative. The ripple vanishes at the nodes, so this differentiates (b − b₀)/ζ as the polynomial
 * in √ζ through the nearest few, in Newton's form.
 */
export function boundarySlope(vanilla: Vanilla, { series }: Boundary, time: number): number {
  const { index, life } = locate(vanilla, time);
  const period = vanilla.periods[index];
  const zeta = stretch(period, life);
  const nodes = rootsAround(series[index].coefficients.length, zeta);
  const differences = nodes.map(
    (node) => (seriesAt(series[index], node * node) - series[index].endValue) / (node * node),
  );
  for (let order = 1; order < nodes.length; order++) {
    for (let i = nodes.length - 1; i >= order; i--) {
      differences[i] = (differences[i] - differences[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  const root = Math.sqrt(zeta);
  let [sum, derivative] = [0, 0];
  for (let i = nodes.length - 1; i >= 0; i--) {
    derivative = derivative * (root - nodes[i]) + sum;
    sum = sum * (root - nodes[i]) + differences[i];
  }
  return (-(sum + (root * derivative) / 2) * zeta) / (2 * life * (1 + levellingOf(period) * life));
}

/** How far two boundaries differ around `time`. They cross now and then, so it looks half a node to either side too. */
export function gapAround(vanilla: Vanilla, fine: Boundary, coarse: Boundary, time: number): number {
  const { index, life } = locate(vanilla, time);
  const zeta = stretch(vanilla.periods[index], life);
  const aside = Math.sqrt(zeta * Math.max(1 - zeta, 0)) / coarse.series[index].coefficients.length;
  const gaps = [Math.max(zeta - aside, 0), zeta, Math.min(zeta + aside, 1)].map((own) =>
    Math.abs(seriesAt(fine.series[index], own) - seriesAt(coarse.series[index], own)),
  );
  return Math.max(...gaps);
}

/**
 * The fraction of a series' waves that the premium's time integral spans, from a `distance` above today's boundary. From
 * d deviations away, paths reach the boundary only in the last 2/d² of the life, where ζ² is below that.
 */
function spannedFraction({ periods }: Vanilla, distance: number): number {
  let variance = 0;
  for (const { start, end, vol } of periods) variance += vol * vol * (end - start);
  const zeta = Math.sqrt(2 * variance) / distance;
  return zeta < 1 ? Math.acos(1 - 2 * zeta) / Math.PI : 1;
}

/**
 * The mean distance between two boundaries over the option's life, in which their differences cannot cancel. It is a
 * ripple, which a time integral damps by the cube of the number of waves that it spans, so each period's is divided by
 * that.
 */
export function dampedGap(vanilla: Vanilla, fine: Boundary, coarse: Boundary, distance: number): number {
  const { periods, expiry } = vanilla;
  const fraction = spannedFraction(vanilla, distance);
  let sum = 0;
  for (let k = 0; k < periods.length; k++) {
    const waves = Math.max(fraction * coarse.series[k].coefficients.length, 1);
    let gap = 0;
    for (const zeta of GAP_SAMPLES) gap += Math.abs(seriesAt(fine.series[k], zeta) - seriesAt(coarse.series[k], zeta));
    sum += (gap * (periods[k].end - periods[k].start)) / (waves * waves * waves);
  }
  return sum / (GAP_SAMPLES.length * expiry);
}

/** Whether two boundaries have the same slope in time, within this fraction of it. */
export function slopesAgree(
  vanilla: Vanilla,
  [fine, coarse]: readonly Boundary[],
  time: number,
  fraction: number,
): boolean {
  const { periods, expiry } = vanilla;
  const usual = periods[0].vol / Math.sqrt(expiry);
  const slope = boundarySlope(vanilla, fine, time);
  return (
    Math.abs(slope - boundarySlope(vanilla, coarse, time)) <= fraction * Math.max(Math.abs(slope), NEGLIGIBLE * usual)
  );
}
