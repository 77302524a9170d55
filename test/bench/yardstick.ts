/** Y, the unit of the targets: QuantLib's two-asset grid on one put. */
import { referenceCase } from './jobs.ts';
import type { Bench, Effort } from './section.ts';
import { median } from './timing.ts';

const GRID = { nodes: 100, steps: 200 };
const RUNS = 3;

export function measureYardstick(bench: Pick<Bench, 'quantLib' | 'ms'>): Required<Effort> {
  const { job, expect } = referenceCase('two-mixed');
  const runs = Array.from({ length: RUNS }, () => bench.quantLib.run('baskets', { jobs: [job], grid: GRID }));
  return {
    ms: median(runs.map(({ timing }) => bench.ms(timing))),
    error: Math.abs(runs[0].prices[0] - expect.price.value),
  };
}
