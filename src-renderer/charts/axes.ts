/** The frame and axes that every flat chart shares. */
import type { EChartsOption } from 'echarts';
import { MS_PER_DAY } from '../../src-main/common/dates.ts';
import { plain, toDigits, withMinus } from '../../src-main/common/numbers.ts';
import type { Palette } from '../state/theme.ts';

export type Range = [low: number, high: number];

/** The range of some values, with a margin on each side as a share of its length. */
export function rangeOf(values: number[], margin = 0): Range {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const length = high - low || Math.abs(high) || 1;
  return [low - margin * length, high + margin * length];
}

export const frame = (palette: Palette): EChartsOption => ({
  animation: false,
  useUTC: true,
  textStyle: { fontFamily: palette.font },
  grid: { left: 8, right: 10, top: 10, bottom: 4, outerBoundsMode: 'same', outerBoundsContain: 'all' },
});

/** Left to itself, ECharts takes a line's height from a Chinese glyph, and clips labels where no font has it. */
export const font = (fontSize: number, color: string) => ({ fontSize, color, lineHeight: Math.round(fontSize * 1.2) });

const axisLook = (palette: Palette, name: string) => ({
  name,
  nameLocation: 'middle' as const,
  nameGap: 26,
  nameTextStyle: font(11, palette.muted),
  axisLine: { show: true, onZero: false, lineStyle: { color: palette.lineStrong } },
  axisTick: { show: false },
  splitLine: { show: true, showMinLine: false, showMaxLine: false, lineStyle: { color: palette.line, opacity: 0.7 } },
});

export const labelLook = (palette: Palette) => ({ ...font(11, palette.muted), hideOverlap: true });

const SMALLEST_PLAIN = 1e-4;
const scientific = (value: number) => withMinus(toDigits(value, 3).toExponential());
const tick = (value: number) => (value !== 0 && Math.abs(value) < SMALLEST_PLAIN ? scientific(value) : plain(value));

export function valueAxis(palette: Palette, name: string, range?: Range, format: (value: number) => string = tick) {
  // The ends of a range are seldom round numbers.
  const ends = range && { showMinLabel: range[0] === 0, showMaxLabel: false };
  return {
    ...axisLook(palette, name),
    type: 'value' as const,
    scale: true,
    min: range?.[0],
    max: range?.[1],
    axisLabel: { ...labelLook(palette), ...ends, formatter: (value: number) => format(value) },
  };
}

export const asPercent = (share: number) => `${plain(share * 100)}%`;

export const logAxis = (palette: Palette, name: string) => ({
  ...axisLook(palette, name),
  type: 'log' as const,
  axisLabel: { ...labelLook(palette), formatter: (value: number) => scientific(value) },
});

/** A shorter axis has days among its labels, beside which "Jan ’27" would read as the 27th. */
const LEAST_DAYS_BY_MONTH = 100;

export function dateAxis(palette: Palette, [min, max]: Range) {
  const day = '{d} {MMM}';
  const month = max - min < LEAST_DAYS_BY_MONTH * MS_PER_DAY ? day : '{MMM} ’{yy}';
  return {
    ...axisLook(palette, ''),
    type: 'time' as const,
    min,
    max,
    minInterval: MS_PER_DAY,
    axisLabel: { ...labelLook(palette), formatter: { year: month, month, day, hour: '', none: day } },
  };
}
