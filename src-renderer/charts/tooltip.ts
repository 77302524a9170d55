/** Tooltips are built as elements, never as HTML text, so that a name holding markup stays a name. */
import type { TooltipComponentOption } from 'echarts';
import { element } from '../components/element.ts';
import type { Palette } from '../state/theme.ts';

export interface Tip {
  title: string;
  rows: [label: string, value: string][];
}

function render({ title, rows }: Tip): HTMLElement {
  const cells = rows.flatMap(([label, value]) => [element('dt', '', label), element('dd', '', value)]);
  return element('div', 'chart-tip', element('strong', '', title), element('dl', '', ...cells));
}

const look = (palette: Palette): TooltipComponentOption => ({
  confine: true,
  transitionDuration: 0,
  padding: [6, 9],
  backgroundColor: palette.panel,
  borderColor: palette.lineStrong,
  textStyle: { color: palette.text, fontSize: 12, fontFamily: palette.font },
});

/** Follows the pointer along the x axis. `describe` receives the index of the nearest of `xs`. */
export function axisTip(palette: Palette, xs: number[], describe: (index: number) => Tip): TooltipComponentOption {
  return {
    ...look(palette),
    trigger: 'axis',
    axisPointer: { lineStyle: { color: palette.lineStrong } },
    formatter: (params) => {
      const { value } = [params].flat()[0];
      const x = Number(Array.isArray(value) ? value[0] : value);
      const nearest = xs.reduce((best, at, i) => (Math.abs(at - x) < Math.abs(xs[best] - x) ? i : best), 0);
      return render(describe(nearest));
    },
  };
}

/** Describes the item under the pointer, given its index in its series and its coordinates. */
export function itemTip(palette: Palette, describe: (index: number, value: number[]) => Tip): TooltipComponentOption {
  return {
    ...look(palette),
    trigger: 'item',
    formatter: (params) => {
      const { dataIndex, value } = [params].flat()[0];
      return render(describe(dataIndex, [value].flat().map(Number)));
    },
  };
}

/** Reads both axes at the pointer, for a chart that is a map rather than a curve. */
export function crosshair(palette: Palette): TooltipComponentOption {
  const label = { backgroundColor: palette.text, color: palette.panel, precision: 2 };
  return { showContent: false, axisPointer: { type: 'cross', label, crossStyle: { color: palette.lineStrong } } };
}
