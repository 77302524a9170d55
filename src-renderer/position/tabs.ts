/** The tabs of the Position screen, and which of them an option has anything to show in. */
import { ref } from 'vue';
import type { OptionValuation, ViewKind } from '../service/types.ts';

const needs =
  (...kinds: ViewKind[]) =>
  ({ views }: OptionValuation) =>
    kinds.some((kind) => views.includes(kind));

export const TABS = [
  { value: 'boundary', label: 'Boundary', applies: needs('time', 'plane', 'moves') },
  { value: 'mix', label: 'Mix', applies: needs('mix', 'simplex') },
  { value: 'surface', label: 'Surface', applies: needs('mix') },
  { value: 'boundary-greeks', label: 'Boundary Greeks', applies: needs('time', 'mix') },
  { value: 'profile', label: 'Spot profile', applies: needs('profile') },
  { value: 'greeks', label: 'Greeks by name', applies: () => true },
  { value: 'verify', label: 'Verification', applies: () => true },
  { value: 'compare', label: 'Compare methods', applies: () => true },
  {
    value: 'convergence',
    label: 'Convergence',
    applies: ({ result }: OptionValuation) => !!result.boundary?.sweeps.length,
  },
] as const;

export type TabName = (typeof TABS)[number]['value'];

/** Kept from one position to the next, so that stepping through the book compares like with like. */
export const preferredTab = ref<TabName>('boundary');
