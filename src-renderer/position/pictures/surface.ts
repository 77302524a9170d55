/** The boundary over mix and time, as a surface in three dimensions. */
import { DAYS_PER_YEAR } from '../../../src-main/common/dates.ts';
import { percent, plain, significant } from '../../../src-main/common/numbers.ts';
import {
  dayOf,
  reliabilityKeys,
  levelsInView,
  levelTitle,
  NEVER_EXERCISED,
  type Subject,
} from '../../boundary/edges.ts';
import { asPercent, font, labelLook, rangeOf } from '../../charts/axes.ts';
import { colorAt } from '../../charts/colors.ts';
import { runsOf, todayKey } from '../../charts/marks.ts';
import { nothingToDraw, type Picture } from '../../charts/picture.ts';
import { itemTip } from '../../charts/tooltip.ts';
import type { Edge, MixView } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';
import { shareTitle } from './mix.ts';

/** Separate windows are level ribbons, which a low camera would see edge on. */
const ELEVATION_DEGREES = { whole: 18, windows: 32 };
const DISTANCE = { whole: 205, windows: 225 };

/** The width of the ribbon that stands for a window too brief to see, as a share of the time axis. */
const RIBBON_WIDTH = 0.03;

/**
 * The surface's rows. A brief window is a level ribbon at its opening edge: it ends on the ex-date for an eve, and
 * otherwise starts where the window does.
 */
export function rowsOf({ times, edges }: MixView): { time: number; edges: (Edge | null)[] }[] {
  const rows = times.map((time, t) => ({ time, edges: edges[t], isDrawn: edges[t].some(Boolean) }));
  const width = RIBBON_WIDTH * times[times.length - 1];
  const runs = runsOf(rows, (a, b) => a.isDrawn === b.isDrawn);
  return runs.flatMap((run, k) => {
    const [first] = run;
    const closing = runs.at(k + 1)?.[0].time ?? Infinity;
    if (!first.isDrawn || closing - first.time >= width) return run;
    if (closing === first.time) return [{ ...first, time: Math.max(first.time - width, 0) }, first];
    return [first, { ...first, time: first.time + width }];
  });
}

/** `turn` is the angle that the surface is seen from, in degrees. */
export function surfacePicture(view: MixView, turn: number, subject: Subject, palette: Palette): Picture {
  const rows = rowsOf(view);
  const edges = rows.flatMap((row) => row.edges);
  if (!edges.some(Boolean)) return nothingToDraw(NEVER_EXERCISED);
  const shown = levelsInView(edges, [view.todayLevel]);
  const ceiling = rangeOf(shown);
  const colorRange = rangeOf(shown.slice(1));
  const vertices = rows.flatMap((row) =>
    row.edges.map((edge, s) => {
      const level = edge && edge.level >= ceiling[0] && edge.level <= ceiling[1] ? edge.level : NaN;
      const color = edge?.reliable ? colorAt(palette.ramp, colorRange, edge.level) : palette.lineStrong;
      return { value: [view.shares[s], row.time * DAYS_PER_YEAR, level], itemStyle: { color } };
    }),
  );
  const axis = (name: string, formatter: (value: number) => string) => ({
    type: 'value',
    name,
    nameGap: 24,
    scale: true,
    nameTextStyle: { ...font(12, palette.text), fontFamily: palette.font },
    axisLabel: { ...labelLook(palette), fontFamily: palette.font, formatter: (value: number) => formatter(value) },
  });
  // ECharts' own types do not know the series that echarts-gl adds.
  const series: object[] = [
    {
      type: 'surface',
      shading: 'color',
      dataShape: [rows.length, view.shares.length],
      data: vertices,
      wireframe: { lineStyle: { color: 'rgba(0, 0, 0, 0.14)', width: 1 } },
    },
    {
      type: 'scatter3D',
      symbolSize: 12,
      itemStyle: { color: palette.marker, opacity: 1 },
      emphasis: { label: { show: false } },
      data: [[view.todayShare, 0, view.todayLevel]],
    },
  ];
  const shape = rows.every((row) => row.edges.some(Boolean)) ? 'whole' : 'windows';
  const [leastShare, mostShare] = rangeOf(view.shares, -0.01);
  const { keys, caution } = reliabilityKeys(edges, palette, 'block');
  const [low, high] = colorRange.map((level) => significant(level));
  return {
    solid: true,
    caution,
    legend: [todayKey(palette, 'Today'), ...keys],
    scale: { colors: palette.ramp, low, high, label: levelTitle(subject) },
    option: {
      animation: false,
      // A label at either end would sit on the lowest label of the levels.
      xAxis3D: axis(shareTitle(view, subject), (share) =>
        share > leastShare && share < mostShare ? asPercent(share) : ' ',
      ),
      yAxis3D: axis('Days from today', plain),
      zAxis3D: axis(levelTitle(subject), plain),
      grid3D: {
        boxWidth: 120,
        boxDepth: 120,
        boxHeight: 75,
        axisLine: { lineStyle: { color: palette.lineStrong, width: 1 } },
        splitLine: { lineStyle: { color: palette.line } },
        axisPointer: { show: false },
        viewControl: {
          alpha: ELEVATION_DEGREES[shape],
          beta: turn,
          distance: DISTANCE[shape],
          center: [0, -16, 0],
          animation: false,
        },
      },
      tooltip: itemTip(palette, (_, [share, days, level]) => ({
        title: dayOf(subject, days / DAYS_PER_YEAR),
        rows: [
          [shareTitle(view, subject), percent(share)],
          [levelTitle(subject), significant(level, 5)],
        ],
      })),
      series,
    },
  };
}
