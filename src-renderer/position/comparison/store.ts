import { defineStore } from 'pinia';
import { call } from '../../service/connection.ts';
import type { Comparison } from '../../service/types.ts';
import { byPosition } from '../by-position.ts';

export const useComparisons = defineStore('comparisons', () => ({
  of: byPosition<Comparison>((request, signal, { show, report }) =>
    call('comparison.run', request, {
      signal,
      onEvent({ progress, comparison }) {
        report(progress);
        if (comparison) show(comparison);
      },
    }),
  ),
}));
