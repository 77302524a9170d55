/** The things drawn on a chart: lines, dots, shaded regions and rules. */
import type { CustomSeriesOption, LineSeriesOption, ScatterSeriesOption, SeriesOption } from 'echarts';
import type { Palette } from '../state/theme.ts';
import type { LegendKey } from './picture.ts';

export type XY = [x: number, y: number];
/** A null y is a gap. */
export type LinePoint = [x: number, y: number | null];

export const REGION_OPACITY = 0.2;

export function line(data: LinePoint[], color: string, type: 'solid' | 'dashed' | 'dotted' = 'solid', width = 2) {
  return {
    type: 'line',
    data,
    showSymbol: false,
    symbol: 'circle',
    itemStyle: { color },
    lineStyle: { color, type, width },
    emphasis: { disabled: true },
  } satisfies LineSeriesOption;
}

export function dots(data: XY[], color: string, symbolSize = 7): ScatterSeriesOption {
  return { type: 'scatter', data, symbolSize, z: 5, itemStyle: { color, opacity: 1 }, emphasis: { disabled: true } };
}

/** A line with gaps. A point between two gaps, which a line would not show, is a dot. */
export function brokenLine(data: LinePoint[], color: string): SeriesOption[] {
  const isGap = (i: number) => i < 0 || i >= data.length || data[i][1] === null;
  const lone = data.filter((point, i): point is XY => point[1] !== null && isGap(i - 1) && isGap(i + 1));
  return [line(data, color), ...(lone.length > 0 ? [dots(lone, color, 5)] : [])];
}

export function todayDot(palette: Palette, at: XY): ScatterSeriesOption {
  const itemStyle = { color: palette.marker, opacity: 1, borderColor: palette.panel, borderWidth: 1.5 };
  return { ...dots([at], palette.marker, 12), z: 6, itemStyle };
}

export const todayKey = (palette: Palette, label: string): LegendKey => ({ mark: 'dot', color: palette.marker, label });

/** Filled polygons, cut off at the axes. Give both axes a range: these do not set one. */
export function regions(polygons: XY[][], color: string, opacity = REGION_OPACITY): CustomSeriesOption {
  return {
    type: 'custom',
    silent: true,
    clip: true,
    z: 1,
    tooltip: { show: false },
    data: polygons.map((polygon) => polygon[0]),
    renderItem: ({ dataIndex }, api) => ({
      type: 'polygon',
      shape: { points: polygons[dataIndex].map((point) => api.coord(point)) },
      style: { fill: color, opacity },
    }),
  };
}

export const rectangle = ([left, right]: XY, [bottom, top]: XY): XY[] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** Thin lines right across the chart, at values of one axis. */
export function rules(axis: 'xAxis' | 'yAxis', values: number[], color: string, type: 'dashed' | 'dotted' | 'solid') {
  return {
    type: 'line',
    data: [],
    markLine: {
      silent: true,
      symbol: 'none',
      precision: -1,
      label: { show: false },
      lineStyle: { color, type, width: 1.2 },
      data: values.map((value) => (axis === 'xAxis' ? { xAxis: value } : { yAxis: value })),
    },
  } satisfies LineSeriesOption;
}

/** In pixels. */
const TICK_HEIGHT = 7;

/** Short marks up from the x axis, for values too many to rule right across the chart. */
export function ticks(values: number[], bottom: number, color: string): CustomSeriesOption {
  return {
    type: 'custom',
    silent: true,
    clip: true,
    z: 2,
    progressive: 0,
    tooltip: { show: false },
    data: values.map((value) => [value, bottom]),
    renderItem: ({ dataIndex }, api) => {
      const [x, y] = api.coord([values[dataIndex], bottom]);
      return { type: 'line', shape: { x1: x, y1: y, x2: x, y2: y - TICK_HEIGHT }, style: { stroke: color } };
    },
  };
}

/** One series for all the lines, and one for all the dots, that look alike. A chart is slow to draw many series. */
export function joined(series: SeriesOption[]): SeriesOption[] {
  const alike = new Map<string, SeriesOption>();
  for (const each of series) {
    const look = JSON.stringify({ ...each, data: undefined });
    const [earlier, run] = [alike.get(look)?.data ?? [], each.data] as LinePoint[][];
    const gap = earlier.length > 0 && each.type === 'line' ? [[run[0][0], null]] : [];
    alike.set(look, { ...each, data: [...earlier, ...gap, ...run] } as SeriesOption);
  }
  return [...alike.values()];
}

/** Splits a list wherever `together` says that two neighbours do not belong to one run. */
export function runsOf<T>(items: T[], together: (previous: T, next: T) => boolean): T[][] {
  const runs: T[][] = [];
  items.forEach((item, i) => {
    if (i > 0 && together(items[i - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}
