/** The light or dark theme, and its colours in the form that charts need. */
import { ref, shallowRef, watch } from 'vue';
import type { Settings } from '../service/types.ts';

export interface Palette {
  font: string;
  panel: string;
  raised: string;
  text: string;
  muted: string;
  line: string;
  lineStrong: string;
  /** Today's market, wherever it is marked. */
  marker: string;
  series: string[];
  /** The ends of a scale that runs through zero. */
  heatLow: string;
  heatHigh: string;
  /** A scale from low to high. */
  ramp: string[];
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
export const themeChoice = ref<Settings['theme']>('system');

function applyTheme(): Palette {
  const system = systemIsDark.matches ? 'dark' : 'light';
  document.documentElement.dataset.theme = themeChoice.value === 'system' ? system : themeChoice.value;
  const style = getComputedStyle(document.documentElement);
  const read = (name: string) => style.getPropertyValue(`--${name}`).trim();
  const numbered = (name: string, length: number) => Array.from({ length }, (_, i) => read(`${name}-${i + 1}`));
  return {
    font: read('font'),
    panel: read('panel'),
    raised: read('raised'),
    text: read('text'),
    muted: read('muted'),
    line: read('line'),
    lineStrong: read('line-strong'),
    marker: read('marker'),
    series: numbered('series', 6),
    heatLow: read('heat-low'),
    heatHigh: read('heat-high'),
    ramp: numbered('ramp', 4),
  };
}

export const palette = shallowRef(applyTheme());
const refresh = () => (palette.value = applyTheme());
watch(themeChoice, refresh);
systemIsDark.addEventListener('change', refresh);
