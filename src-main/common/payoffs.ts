/** What the app says and knows of each of the engine's payoffs. */
import type { Job } from '../../src-engine/index.ts';
import { sum } from './numbers.ts';

export type PayoffKind = Job['contract']['payoff'];

interface Payoff {
  label: string;
  /** Its name in the template, which files already written rely on. */
  word: string;
  /** What comes before its names in a position's description. */
  prefix: string;
  /** Whether its legs add up, or are rivals. */
  isSum: boolean;
  /** What the strike is compared with, from each leg's weight × spot. */
  level: (amounts: number[]) => number;
}

export const PAYOFFS: Record<PayoffKind, Payoff> = {
  basket: { label: 'Basket', word: 'basket', prefix: '', isSum: true, level: sum },
  min: { label: 'Worst-of', word: 'worst-of', prefix: 'the worst of ', isSum: false, level: (all) => Math.min(...all) },
  max: { label: 'Best-of', word: 'best-of', prefix: 'the best of ', isSum: false, level: (all) => Math.max(...all) },
};

export const PAYOFF_KINDS = Object.keys(PAYOFFS) as PayoffKind[];
