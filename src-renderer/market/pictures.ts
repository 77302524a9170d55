/** Charts of a name's volatility under its model. */
import { axisTime, dateAfter, DAYS_PER_YEAR, daysBetween, longDate } from '../../src-main/common/dates.ts';
import { percent, significant } from '../../src-main/common/numbers.ts';
import { asPercent, dateAxis, frame, rangeOf, valueAxis } from '../charts/axes.ts';
import { line, rules, type XY } from '../charts/marks.ts';
import type { LegendKey, Picture } from '../charts/picture.ts';
import { axisTip } from '../charts/tooltip.ts';
import type { MarketAsset, TermStructure, VarianceFactor } from '../service/types.ts';
import type { Palette } from '../state/theme.ts';
import type { Surface } from './model-draft.ts';

const POINTS = 61;
const MOST_SLICES = 5;
/** The spots drawn, as multiples of today's. */
const SPOT_RANGE = [0.5, 1.5];
const YEARS_DRAWN = 2;
/** Rounding must not move a time that lies on a curve's step past it. */
const SAME_TIME = 1e-12;

const spread = (low: number, high: number, points = POINTS) =>
  Array.from({ length: points }, (_, k) => low + ((high - low) * k) / Math.max(points - 1, 1));

function valueAt(curve: TermStructure, origin: string, years: number): number {
  if (typeof curve === 'number') return curve;
  const step = curve.find(({ until }) => daysBetween(origin, until) / DAYS_PER_YEAR >= years - SAME_TIME);
  return (step ?? curve[curve.length - 1]).value;
}

export interface SmileCurve {
  label: string;
  points: XY[];
}

/** A few of the surface's rows, near today's spot, as volatilities. */
export function surfaceSlices({ vol, spot }: MarketAsset, { origin, times, spots, values }: Surface): SmileCurve[] {
  const near = [...spots.keys()].filter((j) => spots[j] >= SPOT_RANGE[0] * spot && spots[j] <= SPOT_RANGE[1] * spot);
  const columns = near.length > 1 ? near : [...spots.keys()];
  const byDay = new Map(times.toReversed().map((time, k) => [dateAfter(origin, time), times.length - 1 - k]));
  const days = [...byDay].toReversed();
  return spread(0, days.length - 1, Math.min(days.length, MOST_SLICES)).map((at) => {
    const [date, row] = days[Math.round(at)];
    const scale = valueAt(vol, origin, times[row]);
    return { label: longDate(date), points: columns.map((j): XY => [spots[j], scale * values[row][j]]) };
  });
}

function againstSpot(asset: MarketAsset, slices: SmileCurve[], palette: Palette): Picture {
  const colorOf = (k: number) => palette.series[k % palette.series.length];
  const spots = slices[0].points.map(([spot]) => spot);
  return {
    legend: [
      ...slices.map(({ label }, k): LegendKey => ({ mark: 'line', color: colorOf(k), label })),
      { mark: 'dashed', color: palette.marker, label: 'Today’s spot' },
    ],
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, `${asset.name} spot`, rangeOf([...spots, asset.spot])),
      yAxis: valueAxis(palette, 'Local volatility', undefined, asPercent),
      tooltip: axisTip(palette, spots, (i) => ({
        title: `${asset.name} at ${significant(spots[i], 5)}`,
        rows: slices.map(({ label, points }) => [label, percent(points[i][1], 2)]),
      })),
      series: [
        ...slices.map(({ points }, k) => line(points, colorOf(k))),
        rules('xAxis', [asset.spot], palette.marker, 'dashed'),
      ],
    },
  };
}

/** The factor's mean runs from 1 to its long-run level: E v = mean + (1 − mean) e^(−speed t). */
function againstTime(
  { vol }: MarketAsset,
  asOf: string,
  factor: VarianceFactor | undefined,
  palette: Palette,
): Picture {
  const years = spread(1 / DAYS_PER_YEAR, YEARS_DRAWN, YEARS_DRAWN * DAYS_PER_YEAR);
  const variance = (time: number) => (factor ? factor.mean + (1 - factor.mean) * Math.exp(-factor.speed * time) : 1);
  const points = years.map((time): XY => [axisTime(asOf, time), valueAt(vol, asOf, time) * Math.sqrt(variance(time))]);
  const instants = points.map(([at]) => at);
  return {
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, rangeOf(instants)),
      yAxis: valueAxis(
        palette,
        'Volatility',
        [0, 1.25 * Math.max(0.01, ...points.map(([, value]) => value))],
        asPercent,
      ),
      tooltip: axisTip(palette, instants, (i) => ({
        title: longDate(dateAfter(asOf, years[i])),
        rows: [['Volatility', percent(points[i][1], 2)]],
      })),
      series: [line(points, palette.series[0])],
    },
  };
}

export function modelPicture(
  asset: MarketAsset,
  asOf: string,
  factor: VarianceFactor | undefined,
  palette: Palette,
): Picture {
  const { model, spot, vol } = asset;
  if (model?.kind === 'localVol') return againstSpot(asset, surfaceSlices(asset, model), palette);
  if (model?.kind !== 'cev') return againstTime(asset, asOf, model && factor, palette);
  const today = valueAt(vol, asOf, 1 / DAYS_PER_YEAR);
  const spots = spread(SPOT_RANGE[0] * spot, SPOT_RANGE[1] * spot);
  const points = spots.map((at): XY => [at, today * (at / model.pivot) ** (model.beta - 1)]);
  return againstSpot(asset, [{ label: longDate(asOf), points }], palette);
}
