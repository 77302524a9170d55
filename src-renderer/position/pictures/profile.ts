/** Today's price, delta or gamma against one asset's spot, for one option on one unit. */
import { significant } from '../../../src-main/common/numbers.ts';
import { BASE_WIDTH, baseKey, colorOf, regionKey, type Subject } from '../../boundary/edges.ts';
import { frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { line, rectangle, regions, rules, runsOf, type LinePoint } from '../../charts/marks.ts';
import type { LegendKey, Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { ProfileView } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

export type ProfileMeasure = 'price' | 'delta' | 'gamma';

export function profilePicture(
  view: ProfileView,
  measure: ProfileMeasure,
  subject: Subject,
  palette: Palette,
  base?: ProfileView,
): Picture {
  const { points } = view;
  const { currency } = subject;
  const name = subject.names[view.asset];
  const spots = points.map((point) => point.spot);
  const color = colorOf(subject, palette);
  const curve = (key: ProfileMeasure | 'intrinsic', of = points) =>
    of.map((point): LinePoint => [point.spot, point[key]]);
  const range = rangeOf([0, ...[...points, ...(base?.points ?? [])].map((point) => point[measure])], 0.06);
  const exercised = runsOf(points, (a, b) => a.exercise === b.exercise)
    .filter(([first]) => first.exercise)
    .map((run) => rectangle([run[0].spot, run[run.length - 1].spot], range));
  const unit = { price: `Price (${currency})`, delta: 'Delta (shares)', gamma: `Shares per ${currency}` }[measure];
  const payoffKey: LegendKey = { mark: 'dotted', color: palette.muted, label: 'Payoff if exercised' };
  return {
    legend: [
      { mark: 'dashed', color: palette.marker, label: subject.baseDate ? 'What-if spot' : 'Today’s spot' },
      ...(base ? [baseKey(palette, 'Book’s')] : []),
      ...(exercised.length > 0 ? [regionKey(color)] : []),
      ...(measure === 'price' ? [payoffKey] : []),
    ],
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, `${name} spot (${currency})`, rangeOf([...spots, view.todaySpot])),
      yAxis: valueAxis(palette, unit, range),
      tooltip: axisTip(palette, spots, (i) => ({
        title: `${name} at ${significant(spots[i], 5)}`,
        rows: [[unit, significant(points[i][measure])]],
      })),
      series: [
        regions(exercised, color),
        ...(measure === 'price' ? [line(curve('intrinsic'), palette.muted, 'dotted', 1.5)] : []),
        ...(base ? [line(curve(measure, base.points), palette.series[0], 'solid', BASE_WIDTH)] : []),
        line(curve(measure), color),
        rules('xAxis', [view.todaySpot], palette.marker, 'dashed'),
      ],
    },
  };
}
