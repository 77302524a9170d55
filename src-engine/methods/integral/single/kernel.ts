/** The way in to kernels/assembly/single/, which holds one option at a time: `load` it before asking anything. */
import bytes from '../../../kernels/built/single.ts';
import { lazyKernel } from '../../../kernels/module.ts';
import { gaussLegendre } from '../../../math/gauss.ts';
import type { PeriodResolution, VanillaResolution } from '../schemes.ts';
import { levellingOf, nodeTurn, type Boundary } from './boundary.ts';
import type { Vanilla, VanillaPeriod } from './vanilla.ts';

interface Functions {
  setRulePoint(size: number, k: number, node: number, weight: number): void;
  setShift(received: number, paid: number, vol: number): void;
  setPanel(k: number, length: number, r: number, q: number, vol: number, stiffness: number, levelling: number): void;
  endValue(k: number): number;
  setEndValue(k: number, value: number): void;
  coefficient(k: number, j: number): number;
  setCoefficient(k: number, j: number, value: number): void;
  solvePanel(
    k: number,
    count: number,
    terms: number,
    cosine: number,
    size: number,
    least: number,
    tolerance: number,
  ): number;
  changeIn(iterate: number): number;
  premium(count: number, x: number, distance: number, size: number, least: number): number;
  european(count: number, x: number): number;
  slope(): number;
  curvature(): number;
  response(): number;
}

/** The put struck at 1, or a part of it, at some x. */
export interface UnitValue {
  /** v, v′ and v″ − v′ */
  value: number;
  slope: number;
  curvature: number;
  /** The most that the value could move for each unit that the boundary moves. */
  response: number;
}

/** Parallel moves of the curves. */
export interface Shift {
  received: number;
  paid: number;
  vol: number;
}

export const NO_SHIFT: Shift = { received: 0, paid: 0, vol: 0 };
/** Of the nodes' turn, by the number of terms. */
const cosines: (number | undefined)[] = [];
const kernel = lazyKernel<Functions>(bytes);

/** The kernel, with the Gauss rules of a resolution. The large ones are slow to make, so each waits until it is needed. */
const kernelFor = (() => {
  let largest = 0;
  return ({ pricing }: VanillaResolution): Functions => {
    const { run } = kernel();
    while (largest < pricing) {
      const { nodes, weights } = gaussLegendre((largest += 2));
      nodes.forEach((node, k) => run.setRulePoint(largest, k, node, weights[k]));
    }
    return run;
  };
})();

function resolutionIn({ isSmooth }: VanillaPeriod, resolution: VanillaResolution): PeriodResolution {
  return (isSmooth ? resolution.smooth : undefined) ?? resolution;
}

export function load({ periods }: Vanilla, boundary?: Boundary, shift = NO_SHIFT): void {
  const { run } = kernel();
  run.setShift(shift.received, shift.paid, shift.vol);
  for (let k = 0; k < periods.length; k++) {
    const { start, end, received, paid, vol, stiffness } = periods[k];
    run.setPanel(k, end - start, received, paid, vol, stiffness, levellingOf(periods[k]));
    if (!boundary) continue;
    const { endValue, coefficients } = boundary.series[k];
    run.setEndValue(k, endValue);
    for (let j = 0; j < coefficients.length; j++) run.setCoefficient(k, j, coefficients[j]);
  }
}

/** Newton's method from the boundary that the kernel holds, or from a guess if it holds none. Tells whether it settled. */
export function iterate(
  { periods }: Vanilla,
  resolution: VanillaResolution,
  tolerance = resolution.stepTolerance,
): boolean {
  const run = kernelFor(resolution);
  for (let k = periods.length - 1; k >= 0; k--) {
    const { terms, solving, distant } = resolutionIn(periods[k], resolution);
    const cosine = (cosines[terms] ??= Math.cos(nodeTurn(terms)));
    if (run.solvePanel(k, periods.length, terms, cosine, solving, distant, tolerance) === 0) return false;
  }
  return true;
}

/** The change in each of the last iterations, in the paper's norm. */
export function iterationChanges({ expiry }: Vanilla): number[] {
  const { run } = kernel();
  const changes: number[] = [];
  for (let k = 0; run.changeIn(k) >= 0; k++) changes.push(run.changeIn(k) / expiry);
  return changes;
}

export function loadedBoundary({ periods }: Vanilla, resolution: VanillaResolution): Boundary {
  const { run } = kernel();
  const series: Boundary['series'] = [];
  for (let k = 0; k < periods.length; k++) {
    const coefficients: number[] = [];
    const { terms } = resolutionIn(periods[k], resolution);
    for (let j = 0; j < terms; j++) coefficients.push(run.coefficient(k, j));
    series.push({ endValue: run.endValue(k), coefficients });
  }
  return { resolution, series };
}

function withDerivatives(run: Functions, value: number): UnitValue {
  return { value, slope: run.slope(), curvature: run.curvature(), response: run.response() };
}

/** What early exercise adds. The `distance` of x from today's boundary decides how finely the first moments are taken. */
export function premium({ periods }: Vanilla, resolution: VanillaResolution, x: number, distance: number): UnitValue {
  const run = kernelFor(resolution);
  return withDerivatives(run, run.premium(periods.length, x, distance, resolution.pricing, resolution.distant));
}

export function european({ periods }: Vanilla, x: number): UnitValue {
  const { run } = kernel();
  return withDerivatives(run, run.european(periods.length, x));
}
