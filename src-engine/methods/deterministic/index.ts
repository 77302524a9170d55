import type { Problem } from '../../job/problem.ts';
import type { Method } from '../method.ts';

/** Whether nothing is random: the option expires now, or no asset has any volatility. */
export function isDeterministic({ expiry, model }: Problem): boolean {
  return expiry === 0 || model.assets.every(({ vol }) => vol.integral(0, expiry) === 0);
}

export const deterministic = {} as Omit<Method, 'name'>;
