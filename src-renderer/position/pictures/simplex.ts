/** The boundary over every mix of three assets: a triangle whose corners are the baskets of one asset alone. */
import type { CustomSeriesRenderItemAPI, CustomSeriesRenderItemReturn } from 'echarts';
import { percent, significant } from '../../../src-main/common/numbers.ts';
import { describeEdge, reliabilityKeys, levelTitle, NEVER_EXERCISED, type Subject } from '../../boundary/edges.ts';
import { frame, rangeOf } from '../../charts/axes.ts';
import { colorAt } from '../../charts/colors.ts';
import { todayKey, type XY } from '../../charts/marks.ts';
import { nothingToDraw, type LegendKey, type Picture } from '../../charts/picture.ts';
import { itemTip, type Tip } from '../../charts/tooltip.ts';
import type { SimplexView } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

/** Pixels left around the triangle for the corners' names. */
const MARGIN = 24;
const HEIGHT_PER_SIDE = Math.sqrt(3) / 2;

/** The pixel of a mix. The first asset's corner is at the lower left, the second's at the lower right. */
function pixelOf([, second, third]: number[], api: CustomSeriesRenderItemAPI): XY {
  const side = Math.min(api.getWidth() - 4 * MARGIN, (api.getHeight() - 2 * MARGIN) / HEIGHT_PER_SIDE);
  const left = (api.getWidth() - side) / 2;
  const bottom = (api.getHeight() + side * HEIGHT_PER_SIDE) / 2;
  return [left + side * (second + third / 2), bottom - side * HEIGHT_PER_SIDE * third];
}

function labels(view: SimplexView, names: string[], palette: Palette, api: CustomSeriesRenderItemAPI) {
  const corners = names.map((name, asset) => {
    const [x, y] = pixelOf(
      [0, 1, 2].map((i) => Number(i === asset)),
      api,
    );
    const style = { text: `All ${name}`, fill: palette.text, align: 'center', font: `12px ${palette.font}` } as const;
    return { type: 'text', x, y: y + (asset === 2 ? -18 : 7), style } as const;
  });
  const [cx, cy] = pixelOf(view.todayShares, api);
  const style = { fill: palette.marker, stroke: palette.panel, lineWidth: 2 };
  const children = [...corners, { type: 'circle', shape: { cx, cy, r: 6 }, style } as const];
  return { type: 'group', children } satisfies CustomSeriesRenderItemReturn;
}

export function simplexPicture(view: SimplexView, frameIndex: number, subject: Subject, palette: Palette): Picture {
  if (!view.frames.some(({ edges }) => edges.some(Boolean))) return nothingToDraw(NEVER_EXERCISED);
  const { edges } = view.frames[frameIndex];
  const levels = edges.flatMap((edge) => (edge?.reliable ? [edge.level] : []));
  const range = rangeOf(levels);
  const fillOf = (i: number) => {
    const edge = edges[i];
    if (!edge) return palette.raised;
    return edge.reliable ? colorAt(palette.ramp, range, edge.level) : palette.lineStrong;
  };
  const centreShare = (i: number, asset: number) => view.cells[i].reduce((sum, corner) => sum + corner[asset], 0) / 3;
  const { keys, caution } = reliabilityKeys(edges, palette, 'block');
  const noneKey: LegendKey = { mark: 'block', color: palette.raised, label: 'No exercise' };
  const [low, high] = range.map((level) => significant(level));
  return {
    caution,
    legend: [todayKey(palette, 'Today’s mix'), ...keys, ...(edges.includes(null) ? [noneKey] : [])],
    scale: levels.length > 0 ? { colors: palette.ramp, low, high, label: levelTitle(subject) } : undefined,
    option: {
      ...frame(palette),
      tooltip: itemTip(palette, (i) => ({
        title: `Boundary: ${describeEdge(edges[i])}`,
        rows: subject.names.map((name, asset): Tip['rows'][0] => [name, percent(centreShare(i, asset), 0)]),
      })),
      series: [
        {
          type: 'custom',
          coordinateSystem: 'none',
          progressive: 0,
          data: view.cells.map((_, i) => i),
          renderItem: ({ dataIndex }, api) => ({
            type: 'polygon',
            shape: { points: view.cells[dataIndex].map((corner) => pixelOf(corner, api)) },
            style: { fill: fillOf(dataIndex), stroke: fillOf(dataIndex), lineWidth: 0.7 },
          }),
        },
        {
          type: 'custom',
          coordinateSystem: 'none',
          silent: true,
          z: 5,
          data: [0],
          renderItem: (_, api) => labels(view, subject.names, palette, api),
        },
      ],
    },
  };
}
