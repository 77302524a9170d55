/** The profit under each move of a history, and its tail. */
import { axisTime, longDate } from '../../../src-main/common/dates.ts';
import { signed } from '../../../src-main/common/numbers.ts';
import { dateAxis, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { dots, rules, type XY } from '../../charts/marks.ts';
import type { Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { HistoricalRisk } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

const MARGIN = 0.1;

export function outcomesPicture(risk: HistoricalRisk, currency: string, palette: Palette): Picture {
  const { outcomes, valueAtRisk, expectedShortfall } = risk;
  const points = outcomes.map(({ date, pnl }): XY => [axisTime(date, 0), pnl]);
  const xs = points.map(([x]) => x);
  const inTail = ([, pnl]: XY) => pnl <= -valueAtRisk;
  return {
    legend: [
      { mark: 'dot', color: palette.series[0], label: 'Outcome' },
      { mark: 'dot', color: palette.marker, label: 'In the tail' },
      { mark: 'dashed', color: palette.marker, label: 'Value at risk' },
      { mark: 'dotted', color: palette.text, label: 'Expected shortfall' },
    ],
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf(xs, 0.01)),
      yAxis: valueAxis(
        palette,
        `P&L (${currency})`,
        rangeOf(
          points.map(([, pnl]) => pnl),
          MARGIN,
        ),
      ),
      tooltip: axisTip(palette, xs, (i) => ({
        title: longDate(outcomes[i].date),
        rows: [['P&L', signed(outcomes[i].pnl, 0)]],
      })),
      series: [
        dots(
          points.filter((point) => !inTail(point)),
          palette.series[0],
          4,
        ),
        dots(points.filter(inTail), palette.marker, 7),
        rules('yAxis', [-valueAtRisk], palette.marker, 'dashed'),
        rules('yAxis', [-expectedShortfall], palette.text, 'dotted'),
      ],
    },
  };
}
