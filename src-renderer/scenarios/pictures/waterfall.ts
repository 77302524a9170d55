/** A profit taken apart by cause. */
import { scaleFor, signed } from '../../../src-main/common/numbers.ts';
import { font, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { line, rectangle, regions, rules, type XY } from '../../charts/marks.ts';
import type { Picture } from '../../charts/picture.ts';
import type { Causes, Explanation } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';
import { profitText } from '../lines.ts';

const MARGIN = 0.1;
const BAR_HALF_WIDTH = 0.32;

const CAUSES: { key: keyof Causes; label: string; explanation: string; occasional?: true }[] = [
  { key: 'delta', label: 'Delta', explanation: 'Delta × the move of each spot, dividends aside.' },
  { key: 'gamma', label: 'Gamma', explanation: '½ gamma × the square of each spot’s move.' },
  { key: 'crossGamma', label: 'Cross-gamma', explanation: 'Cross-gamma × the moves of each pair of spots.' },
  { key: 'vega', label: 'Vega', explanation: 'Vega × the change in each volatility.' },
  { key: 'correlation', label: 'Correlation', explanation: 'Correlation risk × the change in each pair.' },
  { key: 'rho', label: 'Rho', explanation: 'Rho × the change in the rate.' },
  { key: 'yields', label: 'Yields', explanation: 'Changed yields and dividends, by revaluing.', occasional: true },
  { key: 'theta', label: 'Theta', explanation: 'Theta × the days between.' },
  { key: 'higherOrder', label: 'Higher order', explanation: 'How the Greeks changed on the way: vanna, volga, charm.' },
  { key: 'settlements', label: 'Settled', explanation: 'Options that expired or were exercised.', occasional: true },
  { key: 'trades', label: 'Trades', explanation: 'What-if trades that only one side holds.', occasional: true },
  { key: 'unexplained', label: 'Unexplained', explanation: 'The rest, numerical error included.' },
];

export const causesIn = ({ rows }: Explanation) =>
  CAUSES.filter(({ key, occasional }) => !occasional || rows.some(({ causes }) => causes[key] !== 0));

export function waterfallPicture(
  explanation: Explanation,
  currency: string,
  decimals: number,
  palette: Palette,
): Picture {
  const { size, unit } = scaleFor(
    Math.max(...Object.values({ ...explanation.causes, pnl: explanation.pnl }).map(Math.abs)),
    currency,
  );
  let level = 0;
  const steps = causesIn(explanation).map(({ key, label }) => {
    const amount = explanation.causes[key] / size;
    const color = key === 'unexplained' ? palette.lineStrong : amount < 0 ? palette.heatLow : palette.heatHigh;
    return { label, text: signed(amount, decimals), color, from: level, to: (level += amount) };
  });
  const whole = {
    label: 'P&L',
    text: profitText({ pnl: explanation.pnl / size, error: explanation.error / size }, decimals),
    color: palette.series[0],
    from: 0,
    to: explanation.pnl / size,
  };
  const bars = [...steps, whole];
  const places = bars.map((_, i) => i);
  const label = {
    show: true,
    position: 'top' as const,
    ...font(11, palette.text),
    formatter: ({ dataIndex }: { dataIndex: number }) => bars[dataIndex].text,
  };
  const tops = bars.map(({ from, to }, i): XY => [i, Math.max(from, to)]);
  const amounts = { ...line(tops, 'transparent'), showSymbol: true, label };
  const xAxis = valueAxis(palette, '', [-0.5, bars.length - 0.5], (place) => bars[place].label);
  return {
    option: {
      ...frame(palette),
      xAxis: {
        ...xAxis,
        splitLine: { show: false },
        axisLabel: {
          ...xAxis.axisLabel,
          customValues: places,
          showMinLabel: true,
          showMaxLabel: true,
          hideOverlap: false,
        },
      },
      yAxis: valueAxis(
        palette,
        unit,
        rangeOf(
          bars.flatMap(({ from, to }) => [from, to]),
          MARGIN,
        ),
      ),
      series: [
        ...bars.map(({ from, to, color }, i) =>
          regions([rectangle([i - BAR_HALF_WIDTH, i + BAR_HALF_WIDTH], [from, to])], color, 1),
        ),
        ...steps.map(({ to }, i) =>
          line(
            [
              [i - BAR_HALF_WIDTH, to],
              [i + 1 + BAR_HALF_WIDTH, to],
            ],
            palette.muted,
            'solid',
            0.7,
          ),
        ),
        amounts,
        rules('yAxis', [0], palette.lineStrong, 'solid'),
      ],
    },
  };
}
