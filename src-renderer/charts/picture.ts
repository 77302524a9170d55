/** A chart as plain data. Pure functions build one from a view; ChartPanel draws it. */
import type { EChartsOption } from 'echarts';

export interface LegendKey {
  mark: 'line' | 'dashed' | 'dotted' | 'area' | 'block' | 'dot';
  color: string;
  label: string;
}

export interface ColorScale {
  colors: string[];
  low: string;
  high: string;
  label: string;
}

export interface Picture {
  option: EChartsOption;
  legend?: LegendKey[];
  scale?: ColorScale;
  /** Something the reader must know before trusting the chart. */
  caution?: string;
  /** Why there is nothing to draw. It is shown in place of the chart. */
  empty?: string;
  /** Needs WebGL. */
  solid?: boolean;
}

export const nothingToDraw = (empty: string): Picture => ({ option: {}, empty });
