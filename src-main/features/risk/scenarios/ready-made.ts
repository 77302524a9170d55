import type { Scenario, Shock } from './api.ts';
import { described } from './describe.ts';

export function shockToAll(factor: Shock['factor'], mode: Shock['mode'], size: number): Shock {
  return { factor, names: [], mode, size };
}

const scenario = (name: string, ...shocks: Shock[]): Scenario => described({ name, shocks, days: 0, trades: [] }, null);

export const BASE = scenario('Base');

export const READY_MADE: readonly Scenario[] = [
  scenario(
    'Crash',
    shockToAll('spot', 'relative', -0.2),
    shockToAll('vol', 'absolute', 0.15),
    shockToAll('correlation', 'absolute', 0.2),
  ),
  scenario('Rally', shockToAll('spot', 'relative', 0.1), shockToAll('vol', 'relative', -0.15)),
  scenario('Volatility spike', shockToAll('vol', 'absolute', 0.1)),
  scenario('Correlations to one', shockToAll('correlation', 'level', 1)),
  scenario('Rates +100 bp', shockToAll('rate', 'absolute', 0.01)),
  scenario('Rates -100 bp', shockToAll('rate', 'absolute', -0.01)),
];
