/** Y, the unit of the targets: QuantLib's two-asset grid on one put. */
import { referenceCase, type Case } from './jobs.ts';
import type { Bench, Effort } from './section.ts';
import { median } from './timing.ts';

export const YARDSTICK_GRID = { nodes: 100, steps: 200 };
const RUNS = 3;

export const yardstickCase = (): Case => referenceCase('two-mixed');

export function measureYardstick(bench: Pick<Bench, 'quantLib' | 'ms'>): Required<Effort> {
  const { job, expect } = yardstickCase();
  const runs = Array.from({ length: RUNS }, () => bench.quantLib.run('baskets', { jobs: [job], grid: YARDSTICK_GRID }));
  return {
    ms: median(runs.map(({ timing }) => bench.ms(timing))),
    error: Math.abs(runs[0].prices[0] - expect.price.value),
  };
}
