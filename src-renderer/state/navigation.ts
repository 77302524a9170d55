/** Which screen is showing, and which dialog is over it. */
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { FileBytes, Portfolio, Position } from '../service/types.ts';

export type ScreenName = 'book' | 'position' | 'hedges' | 'scenarios' | 'market' | 'reports';

/** A null position or portfolio is a new one. */
export type Dialog =
  | { name: 'ticket'; position: Position | null }
  | { name: 'portfolio'; portfolio: Portfolio | null }
  | { name: 'history'; files: FileBytes[] }
  | { name: 'data' }
  | { name: 'keys' };

export const useNavigation = defineStore('navigation', () => {
  const screen = ref<ScreenName>('book');
  const dialog = shallowRef<Dialog | null>(null);

  /** Never over another dialog, whose typing would be lost. */
  function open(next: Dialog) {
    dialog.value ??= next;
  }

  return { screen, dialog, open, close: () => (dialog.value = null) };
});
