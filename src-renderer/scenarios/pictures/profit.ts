/** Pictures of profit: a ladder through time, a waterfall of causes, and the days of a history. */
import { asPercent, dateAxis, font, frame, instant, rangeOf, valueAxis } from '../../charts/axes.ts';
import { colorAt } from '../../charts/colors.ts';
import { dots, line, rectangle, regions, rules, type XY } from '../../charts/marks.ts';
import type { Palette, Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import { longDate } from '../../format/dates.ts';
import { count, signed, signedPercent } from '../../format/numbers.ts';
import type { Causes, Explanation, HistoricalRisk, ProfitGrid } from '../../service/types.ts';
import { profitText } from '../lines.ts';

const MARGIN = 0.1;
const BAR_HALF_WIDTH = 0.32;

export const daysLabel = (days: number) => (days === 0 ? 'At once' : `+${count(days, 'day')}`);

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

export const CAUSES: { key: keyof Causes; label: string; explanation: string; occasional?: true }[] = [
  { key: 'delta', label: 'Delta', explanation: 'Delta × the move of each spot, dividends aside.' },
  { key: 'gamma', label: 'Gamma', explanation: '½ gamma × the square of each spot’s move.' },
  { key: 'crossGamma', label: 'Cross gamma', explanation: 'Cross gamma × the moves of each pair of spots.' },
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
  let level = 0;
  const steps = causesIn(explanation).map(({ key, label }) => {
    const amount = explanation.causes[key];
    const color = key === 'unexplained' ? palette.lineStrong : amount < 0 ? palette.heatLow : palette.heatHigh;
    return { label, text: signed(amount, decimals), color, from: level, to: (level += amount) };
  });
  const whole = {
    label: 'P&L',
    text: profitText(explanation, decimals),
    color: palette.series[0],
    from: 0,
    to: explanation.pnl,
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
        currency,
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

export function outcomesPicture(risk: HistoricalRisk, currency: string, palette: Palette): Picture {
  const { outcomes, valueAtRisk, expectedShortfall } = risk;
  const points = outcomes.map(({ date, pnl }): XY => [instant(date, 0), pnl]);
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
