/** Profit against the spots, with a line for each day of the ladder. */
import { signedPercent } from '../../../src-main/common/numbers.ts';
import { counted } from '../../../src-main/common/text.ts';
import { asPercent, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { colorAt } from '../../charts/colors.ts';
import { line, rules } from '../../charts/marks.ts';
import type { Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { ProfitGrid } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';
import { profitText } from '../lines.ts';

export const daysLabel = (days: number) => (days === 0 ? 'At once' : `+${counted(days, 'day')}`);

export function ladderPicture({ spotMoves, rows, cells }: ProfitGrid, currency: string, palette: Palette): Picture {
  const curves = rows.flatMap(({ days }, i) => {
    const row = cells[i];
    // The ramp's palest end would be lost on a light page.
    const color = i === 0 ? palette.marker : colorAt(palette.ramp.slice(1), [1, rows.length - 1], i);
    return row ? [{ label: daysLabel(days), color, row }] : [];
  });
  return {
    legend: curves.map(({ label, color }) => ({ mark: 'line', color, label })),
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, 'Move of every spot', rangeOf(spotMoves), asPercent),
      yAxis: valueAxis(palette, `P&L (${currency})`),
      tooltip: axisTip(palette, spotMoves, (j) => ({
        title: `Spots ${signedPercent(spotMoves[j], 0)}`,
        rows: curves.map(({ label, row }) => [label, profitText(row[j])]),
      })),
      series: [
        ...curves.map(({ color, row }) =>
          line(
            row.map(({ pnl }, j) => [spotMoves[j], pnl]),
            color,
          ),
        ),
        rules('yAxis', [0], palette.lineStrong, 'solid'),
      ],
    },
  };
}
