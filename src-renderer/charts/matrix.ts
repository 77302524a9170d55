/** A symmetric matrix over named assets, as a heat map. */
import type { HeatmapSeriesOption } from 'echarts';
import { decimalsFor, fixed } from '../../src-main/common/numbers.ts';
import type { Palette } from '../state/theme.ts';
import { font, frame, rangeOf, type Range } from './axes.ts';
import { colorAt } from './colors.ts';
import type { Picture } from './picture.ts';
import { itemTip } from './tooltip.ts';

export interface Matrix {
  names: string[];
  values: number[][];
  /** What a cell holds, with its unit. */
  unit: string;
  /** Standard errors, where the values are simulated. */
  errors?: number[][];
  /** Leaves the diagonal blank, where it has no meaning. */
  pairsOnly?: boolean;
  /** Fixes the colour scale and the decimals, which otherwise follow the values. */
  range?: Range;
  decimals?: number;
  /** Up to this many assets, each cell prints its figure. */
  printUpTo?: number;
}

/** In characters. The tooltip has the whole name. */
const LONGEST_LABEL = 10;
/** The share of its hue that the least figure keeps, so that it does not look like zero. */
const FAINTEST = 0.2;

/** Figures of both signs are coloured from zero. Those of one sign are often alike, and use the whole of one hue. */
function colorScale([low, high]: Range, palette: Palette): { range: Range; colors: string[] } {
  const faint = (hue: string) => colorAt([palette.raised, hue], [0, 1], FAINTEST);
  if (low >= 0)
    return {
      range: [low < high ? low : 0, high || 1],
      colors: [low > 0 ? faint(palette.heatHigh) : palette.raised, palette.heatHigh],
    };
  if (high <= 0)
    return {
      range: [low, low < high ? high : 0],
      colors: [palette.heatLow, high < 0 ? faint(palette.heatLow) : palette.raised],
    };
  const reach = Math.max(-low, high);
  return { range: [-reach, reach], colors: [palette.heatLow, palette.raised, palette.heatHigh] };
}

export function matrixPicture(matrix: Matrix, palette: Palette): Picture {
  const { names, values, unit, errors, pairsOnly, printUpTo = 10 } = matrix;
  const cells = values
    .flatMap((row, i) => row.map((value, j) => [j, i, value]))
    .filter(([j, i]) => !pairsOnly || i !== j);
  const figures = cells.map((cell) => cell[2]);
  const decimals = matrix.decimals ?? decimalsFor(figures, 4);
  const { range, colors } = colorScale(matrix.range ?? rangeOf(figures), palette);
  const crowded = names.length > 24;
  const axis = (rotate: number) => ({
    type: 'category' as const,
    data: names,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: {
      ...font(crowded ? 9 : 11, palette.text),
      interval: names.length > 60 ? 1 : 0,
      hideOverlap: true,
      rotate,
      formatter: (name: string) => (name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name),
    },
  });
  return {
    scale: { colors, low: fixed(range[0], decimals), high: fixed(range[1], decimals), label: unit },
    option: {
      ...frame(palette),
      xAxis: { ...axis(names.length > 6 ? 90 : 0), position: 'top' },
      yAxis: { ...axis(0), inverse: true },
      visualMap: { show: false, min: range[0], max: range[1], inRange: { color: colors } },
      tooltip: itemTip(palette, (_, [j, i, value]) => ({
        title: `${names[i]} × ${names[j]}`,
        rows: [[unit, fixed(value, decimals) + (errors ? ` ± ${fixed(errors[i][j], decimals)}` : '')]],
      })),
      series: [
        {
          type: 'heatmap',
          data: cells,
          progressive: 0,
          itemStyle: { borderColor: palette.panel, borderWidth: crowded ? 0.5 : 1 },
          emphasis: { itemStyle: { borderColor: palette.text, borderWidth: 1 } },
          label: {
            show: names.length <= printUpTo,
            color: palette.text,
            fontSize: names.length > 7 ? 10 : 12,
            formatter: ({ dataIndex }) => fixed(figures[dataIndex], decimals),
          },
        } satisfies HeatmapSeriesOption,
      ],
    },
  };
}
