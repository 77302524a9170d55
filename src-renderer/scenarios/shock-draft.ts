/** A shock as it is being typed, in the desk's units, and its conversion to and from the service's decimals. */
import { toInput } from '../../src-main/common/numbers.ts';
import { PERCENT, type Reader } from '../forms/reader.ts';
import type { Shock } from '../service/types.ts';

const BASIS_POINTS = 10_000;

export interface ShockDraft extends Pick<Shock, 'factor' | 'mode' | 'names'> {
  size: string;
}

export const FACTORS: { value: Shock['factor']; label: string }[] = [
  { value: 'spot', label: 'Spot' },
  { value: 'vol', label: 'Volatility' },
  { value: 'correlation', label: 'Correlation' },
  { value: 'rate', label: 'Rate' },
  { value: 'yield', label: 'Yield' },
];

export const MODES: { value: Shock['mode']; label: string }[] = [
  { value: 'relative', label: 'Relative' },
  { value: 'absolute', label: 'Absolute' },
  { value: 'level', label: 'Set to' },
];

/** How a desk usually quotes a move of each factor. */
export const usualMode = (factor: Shock['factor']): Shock['mode'] => (factor === 'spot' ? 'relative' : 'absolute');

export function unitOf(
  { factor, mode }: Pick<Shock, 'factor' | 'mode'>,
  currency = '',
): { label: string; scale: number } {
  if (mode === 'relative') return { label: '% of itself', scale: PERCENT };
  if (factor === 'spot') return { label: currency, scale: 1 };
  if (factor === 'correlation') return { label: mode === 'level' ? '−1 to 1' : 'added', scale: 1 };
  if (mode === 'level') return { label: '%', scale: PERCENT };
  return factor === 'vol' ? { label: 'vol points', scale: PERCENT } : { label: 'bp', scale: BASIS_POINTS };
}

export const blankShock = (): ShockDraft => ({ factor: 'spot', mode: 'relative', names: [], size: '' });

export const shockDraftOf = (shock: Shock): ShockDraft => ({
  ...shock,
  size: toInput(shock.size, unitOf(shock).scale),
});

export function shockOf(draft: ShockDraft, field: string, read: Reader): Shock {
  const { factor, mode, names } = draft;
  const size = read.number(`${field}.size`, draft.size, unitOf(draft).scale);
  return { factor, mode, names: factor === 'rate' ? [] : names, size };
}
