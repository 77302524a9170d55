/** The quoted yields, and the zero rates that were fitted to them. */
import { longDate } from '../../src-main/common/dates.ts';
import { percent } from '../../src-main/common/numbers.ts';
import { asPercent, frame, valueAxis } from '../charts/axes.ts';
import { dots, line, type XY } from '../charts/marks.ts';
import type { Picture } from '../charts/picture.ts';
import { axisTip } from '../charts/tooltip.ts';
import type { CurveRecord } from '../service/types.ts';
import type { Palette } from '../state/theme.ts';

export function curvePicture({ tenors }: CurveRecord, palette: Palette): Picture {
  const places = [...tenors.keys()];
  const [quoted, zero] = (['quoted', 'zeroRate'] as const).map((key) => tenors.map((each, k): XY => [k, each[key]]));
  return {
    legend: [
      { mark: 'dot', color: palette.series[1], label: 'Yield in the file' },
      { mark: 'line', color: palette.series[0], label: 'Zero rate, continuously compounded' },
    ],
    option: {
      ...frame(palette),
      xAxis: {
        ...valueAxis(palette, '', undefined, (k) => tenors.at(k)?.tenor.replace(/ (bank|coupon).*/i, '') ?? ''),
        interval: 1,
        min: 0,
        max: tenors.length - 1,
      },
      yAxis: valueAxis(palette, 'Rate', undefined, asPercent),
      tooltip: axisTip(palette, places, (k) => ({
        title: `${tenors[k].tenor}, to ${longDate(tenors[k].maturity)}`,
        rows: [
          ['Yield in the file', percent(tenors[k].quoted, 3)],
          ['Zero rate', percent(tenors[k].zeroRate, 3)],
        ],
      })),
      series: [line(zero, palette.series[0]), dots(quoted, palette.series[1])],
    },
  };
}
