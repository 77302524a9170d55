/** The method's tuning: its refinement levels, and what each accuracy asks of them. Work is in nodes times steps. */
import type { Problem } from '../../job/problem.ts';
import type { Accuracy } from '../../job/schema.ts';
import { stateCount } from '../accuracy.ts';

/** Each is about √2 times the last: doubling would cost sixteen times as much on three axes. */
export const DENSITIES = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024];

interface GridScheme {
  /** The least density to stop at: coarser grids can agree by chance, and their Greeks are rough. */
  leastDensity: number;
  /** In one solve for the price. */
  mostWork: number;
  /** On the global grid, which keeps four bytes for each node and step. */
  mostGlobalWork: number;
}

interface Tolerances {
  /** How much gamma may change over the last three levels, as a fraction of its largest entry. */
  gammaTolerance: number;
  /** How much today's boundary on one asset may change between two levels, as a fraction of itself. */
  boundaryTolerance: number;
}

const SCHEMES: Record<Accuracy, Tolerances & Record<'oneAxis' | 'twoAxes' | 'threeAxes', GridScheme>> = {
  fast: {
    gammaTolerance: 0.15,
    boundaryTolerance: 1e-3,
    oneAxis: { leastDensity: 12, mostWork: 1e6, mostGlobalWork: 2e5 },
    twoAxes: { leastDensity: 8, mostWork: 4e6, mostGlobalWork: 3e6 },
    threeAxes: { leastDensity: 6, mostWork: 2e7, mostGlobalWork: 1e7 },
  },
  standard: {
    gammaTolerance: 0.05,
    boundaryTolerance: 3e-4,
    oneAxis: { leastDensity: 32, mostWork: 4e6, mostGlobalWork: 1e6 },
    twoAxes: { leastDensity: 16, mostWork: 2e7, mostGlobalWork: 1.5e7 },
    threeAxes: { leastDensity: 8, mostWork: 1.2e8, mostGlobalWork: 4e7 },
  },
  high: {
    gammaTolerance: 0.02,
    boundaryTolerance: 3e-5,
    oneAxis: { leastDensity: 96, mostWork: 4e7, mostGlobalWork: 8e6 },
    twoAxes: { leastDensity: 24, mostWork: 2e8, mostGlobalWork: 5e7 },
    threeAxes: { leastDensity: 12, mostWork: 6e8, mostGlobalWork: 8e7 },
  },
};

export function schemeFor(problem: Problem): Tolerances & GridScheme {
  const { oneAxis, twoAxes, threeAxes, ...tolerances } = SCHEMES[problem.accuracy];
  const axes = stateCount(problem);
  return { ...tolerances, ...(axes === 1 ? oneAxis : axes === 2 ? twoAxes : threeAxes) };
}
