/** The screens, in the order of the top bar and of their number keys. Each is loaded when it is first shown. */
import { defineAsyncComponent, type Component } from 'vue';
import type { ScreenName } from '../state/navigation.ts';

/** It loads while the service is asked for the workspace, rather than after. */
const firstScreen = import('../book/BookScreen.vue');

export const SCREENS: { name: ScreenName; label: string; component: Component }[] = [
  { name: 'book', label: 'Book', component: defineAsyncComponent(() => firstScreen) },
  {
    name: 'position',
    label: 'Position',
    component: defineAsyncComponent(() => import('../position/PositionScreen.vue')),
  },
  { name: 'hedges', label: 'Hedges', component: defineAsyncComponent(() => import('../hedges/HedgesScreen.vue')) },
  {
    name: 'scenarios',
    label: 'Scenarios',
    component: defineAsyncComponent(() => import('../scenarios/ScenariosScreen.vue')),
  },
  { name: 'market', label: 'Market', component: defineAsyncComponent(() => import('../market/MarketScreen.vue')) },
  { name: 'reports', label: 'Reports', component: defineAsyncComponent(() => import('../reports/ReportsScreen.vue')) },
];
