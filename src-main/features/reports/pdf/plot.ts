/** An option's exercise boundary against the calendar as SVG, in the base and under each scenario. It holds no name. */
import type { CustomSeriesOption, LineSeriesOption, SeriesOption } from 'echarts';
import { CustomChart, LineChart } from 'echarts/charts';
import { GridComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Band, Edge, TimeView } from '../../../../src-engine/index.ts';
import { axisTime, MS_PER_DAY } from '../../../common/dates.ts';
import type { ScenarioBoundary } from '../../risk/scenarios/api.ts';
import { valueText } from '../print.ts';
import { MAIN_FONT } from './fonts.ts';
import { FONT_SIZE, INK } from './look.ts';

use([CustomChart, GridComponent, LineChart, SVGRenderer]);

const REGION_OPACITY = 0.14;
/** Boundaries often coincide, so the base is drawn wide, to show beneath. Each hides its own grey dashes. */
const [BASE_WIDTH, WIDTH, UNRELIABLE_WIDTH] = [2.6, 1.2, 0.9];
/** The axis follows a boundary this many times as far from the strike as its median, or the strike's own size. */
const REACH = 3;
const [LEVEL_MARGIN, TIME_MARGIN] = [0.08, 0.02];

/** `book` is 0 for the base. */
export type Drawn = Extract<ScenarioBoundary, { view: unknown }> & { book: number };
type Range = [low: number, high: number];

const instantOf = ({ date }: Drawn, years: number): number => axisTime(date, years);

export const edgesOf = ({ view }: Drawn): Edge[] =>
  view.points.flatMap(({ bands }) => bands.flatMap(({ from, to }) => [from, to].filter((edge) => edge !== null)));

function spanOf(values: number[], margin: number): Range {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = margin * (high - low || Math.abs(high) || 1);
  return [low >= 0 ? Math.max(low - room, 0) : low - room, high + room];
}

/** Without the unreliable plunge of a window that closes before the expiry. */
function steadyEdges({ view }: Drawn): Edge[] {
  return sheetsOf(view).flatMap((sheet) => {
    const closes = sheet.at(-1)?.time !== view.points.at(-1)?.time;
    return sheet.flatMap(({ from, to }, i) =>
      [from, to].flatMap((edge) => (edge && (i === 0 || !closes || edge.reliable) ? [edge] : [])),
    );
  });
}

/** A boundary that runs off to infinity must not flatten all the rest. */
function levelsInView(drawn: Drawn[]): Range {
  const { strike } = drawn[0].view;
  const levels = drawn.flatMap(steadyEdges).map(({ level }) => level);
  const distances = levels.map((level) => Math.abs(level - strike)).sort((a, b) => a - b);
  const reach = Math.max(REACH * (distances.at(distances.length >> 1) ?? 0), Math.abs(strike));
  const near = levels.filter((level) => Math.abs(level - strike) <= reach);
  return spanOf([strike, ...drawn.map(({ view }) => view.todayLevel), ...near], LEVEL_MARGIN);
}

/** Each band, followed for as long as it lasts. A Bermudan option's last an instant. */
function sheetsOf({ points, discrete }: TimeView): (Band & { time: number })[][] {
  const sheets: (Band & { time: number })[][] = [];
  points.forEach(({ time, bands }, i) => {
    const continues = !discrete && i > 0 && points[i - 1].bands.length === bands.length;
    if (!continues) sheets.push(...bands.map(() => []));
    bands.forEach((band, k) => sheets[sheets.length - bands.length + k].push({ ...band, time }));
  });
  return sheets;
}

function line(data: (number | null)[][], color: string, width: number, type: 'solid' | 'dashed' | 'dotted' = 'solid') {
  return { type: 'line', data, showSymbol: false, lineStyle: { color, width, type } } satisfies LineSeriesOption;
}

function dots(data: number[][], color: string, symbol: string, symbolSize: number): LineSeriesOption {
  const marks = { showSymbol: true, showAllSymbol: true, symbol, symbolSize, itemStyle: { color } };
  return { ...line(data, color, 0), ...marks, z: 5 };
}

/** Solid between reliable points. The grey dashes beneath show wherever that is broken. */
function boundaryLines(each: Drawn): SeriesOption[] {
  const [color, width] = [INK.series[each.book], each.book === 0 ? BASE_WIDTH : WIDTH];
  return sheetsOf(each.view).flatMap((sheet) =>
    (['from', 'to'] as const).flatMap((end): SeriesOption[] => {
      const path = (keep: (edge: Edge) => boolean) =>
        sheet.map(({ time, [end]: edge }) => [instantOf(each, time), edge && keep(edge) ? edge.level : null]);
      const [{ time, [end]: first }] = sheet;
      if (sheet.length === 1) {
        const ink = first?.reliable ? color : INK.lineStrong;
        return first ? [dots([[instantOf(each, time), first.level]], ink, 'rect', 2 + width)] : [];
      }
      const [all, reliable] = [path(() => true), path((edge) => edge.reliable)];
      return [{ ...line(all, INK.lineStrong, UNRELIABLE_WIDTH, 'dashed'), z: 2 }, line(reliable, color, width)];
    }),
  );
}

function region(base: Drawn, [bottom, top]: Range): CustomSeriesOption {
  const within = (level: number) => Math.min(Math.max(level, bottom), top);
  const polygons = sheetsOf(base.view).map((sheet) => [
    ...sheet.map(({ time, from }) => [instantOf(base, time), within(from?.level ?? bottom)]),
    ...sheet.map(({ time, to }) => [instantOf(base, time), within(to?.level ?? top)]).reverse(),
  ]);
  const fill = { fill: INK.series[0], opacity: REGION_OPACITY };
  const bar = { stroke: INK.series[0], lineWidth: 2 * BASE_WIDTH };
  return {
    type: 'custom',
    z: 1,
    data: polygons.map(([corner]) => corner),
    renderItem: ({ dataIndex }, api) => ({
      type: 'polygon',
      shape: { points: polygons[dataIndex].map((point) => api.coord(point)) },
      style: polygons[dataIndex].length > 2 ? fill : { ...fill, ...bar },
    }),
  };
}

export function plot(drawn: Drawn[], width: number, height: number): string {
  const levels = levelsInView(drawn);
  const ends = drawn.flatMap((each) => [0, each.view.points.at(-1)?.time ?? 0].map((time) => instantOf(each, time)));
  const times = spanOf(ends, TIME_MARGIN);
  const label = { fontSize: FONT_SIZE.table, fontFamily: MAIN_FONT, color: INK.muted, hideOverlap: true };
  const axis = {
    axisLine: { show: true, onZero: false, lineStyle: { color: INK.lineStrong, width: 0.5 } },
    axisTick: { show: false },
    splitLine: { show: true, showMinLine: false, showMaxLine: false, lineStyle: { color: INK.line, width: 0.4 } },
  };
  const months = { year: '{MMM} {yyyy}', month: '{MMM} {yyyy}', day: '{d} {MMM}', hour: '', none: '{d} {MMM}' };
  const figures = { showMinLabel: false, showMaxLabel: false, formatter: (level: number) => valueText(level, 'plain') };
  const strike = times.map((time) => [time, drawn[0].view.strike]);
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  chart.setOption({
    animation: false,
    useUTC: true,
    grid: { left: 2, right: 8, top: 4, bottom: 2, outerBoundsMode: 'same', outerBoundsContain: 'all' },
    xAxis: {
      ...axis,
      type: 'time',
      min: times[0],
      max: times[1],
      minInterval: MS_PER_DAY,
      splitNumber: 4,
      axisLabel: { ...label, formatter: months },
    },
    yAxis: { ...axis, type: 'value', min: levels[0], max: levels[1], axisLabel: { ...label, ...figures } },
    series: [
      ...drawn.filter(({ book }) => book === 0).map((base) => region(base, levels)),
      line(strike, INK.muted, WIDTH / 2, 'dotted'),
      ...drawn.flatMap(boundaryLines),
      ...drawn.map((each) => dots([[instantOf(each, 0), each.view.todayLevel]], INK.series[each.book], 'diamond', 7)),
    ],
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg;
}
