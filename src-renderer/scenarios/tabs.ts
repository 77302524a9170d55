import { ref } from 'vue';

export const TABS = [
  { value: 'summary', label: 'Summary' },
  { value: 'position', label: 'By position' },
  { value: 'underlying', label: 'By underlying' },
  { value: 'boundaries', label: 'Boundaries' },
  { value: 'vol', label: 'Heat map' },
  { value: 'days', label: 'Ladder' },
  { value: 'explain', label: 'P&L explain' },
  { value: 'risk', label: 'Value at risk' },
] as const;

/** Kept while another screen is on show. */
export const preferredTab = ref<(typeof TABS)[number]['value']>('summary');
