/** The method's streams of random numbers, all derived from the job's seed. */
import type { Problem } from '../../job/problem.ts';
import { Random } from '../../math/random.ts';

const PURPOSES = ['starts', 'training', 'price', 'gap', 'greeks', 'hedging', 'profile', 'checking'] as const;

/** Independent random numbers for each purpose and each date or part. */
export function stream({ seed }: Problem, purpose: (typeof PURPOSES)[number], index = 0): Random {
  return new Random(seed, PURPOSES.indexOf(purpose), index);
}
