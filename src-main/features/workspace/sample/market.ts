/** The market of the book that a first start opens. Its names and figures are made up. */
import { addDays, type IsoDate } from '../../../common/dates.ts';
import type { AssetModel, Market } from '../../market/calibrations/api.ts';

const DAYS_PER_QUARTER = 91;

/** Between the first five names. */
const PLAIN_CORRELATION = [
  [1, 0.55, 0.4, 0.3, 0.35],
  [0.55, 1, 0.3, 0.35, 0.45],
  [0.4, 0.3, 1, 0.25, 0.2],
  [0.3, 0.35, 0.25, 1, 0.3],
  [0.35, 0.45, 0.2, 0.3, 1],
];
/** Between the five dividend payers with smiles, and between one of those and one of the first five. */
const PAYER_CORRELATION = [
  [1, 0.45, 0.35, 0.4, 0.3],
  [0.45, 1, 0.4, 0.5, 0.35],
  [0.35, 0.4, 1, 0.3, 0.45],
  [0.4, 0.5, 0.3, 1, 0.4],
  [0.3, 0.35, 0.45, 0.4, 1],
];
const CROSS_CORRELATION = 0.3;

/** A smile's grid, in years and in multiples of the spot. */
const SMILE_TIMES = [0.1, 0.5, 1];
const SMILE_MONEYNESS = [0.5, 0.65, 0.8, 0.9, 1, 1.1, 1.25, 1.5];

/** A local volatility that rises as the spot falls, turns up again far above it, and flattens with time. */
function smile(origin: IsoDate, spot: number, skew: number): AssetModel {
  const multiple = (time: number, x: number): number => 1 + (skew * (x * x - x)) / Math.sqrt(1 + time);
  const rounded = (value: number): number => Number(value.toFixed(3));
  return {
    kind: 'localVol',
    origin,
    times: SMILE_TIMES,
    spots: SMILE_MONEYNESS.map((moneyness) => rounded(moneyness * spot)),
    values: SMILE_TIMES.map((time) => SMILE_MONEYNESS.map((moneyness) => rounded(multiple(time, Math.log(moneyness))))),
  };
}

export function sampleMarket(today: IsoDate) {
  const quarterly = (firstDay: number, amount: number) =>
    [0, 1, 2, 3].map((quarter) => ({ exDate: addDays(today, firstDay + quarter * DAYS_PER_QUARTER), amount }));
  const payer = (name: string, spot: number, vol: number, skew: number, firstDay: number, amount: number) => ({
    name,
    spot,
    yield: 0,
    vol,
    dividends: quarterly(firstDay, amount),
    model: smile(today, spot, skew),
  });
  const across = PLAIN_CORRELATION.map(() => CROSS_CORRELATION);
  return {
    rate: 0.045,
    assets: [
      { name: 'ALDER', spot: 102.4, yield: 0.01, vol: 0.28, dividends: [] },
      { name: 'BIRCH', spot: 96.15, yield: 0.02, vol: 0.22, dividends: [] },
      { name: 'CEDAR', spot: 108.7, yield: 0, vol: 0.38, dividends: [] },
      { name: 'LARCH', spot: 41.3, yield: 0, vol: 0.25, dividends: [] },
      { name: 'ROWAN', spot: 74.8, yield: 0, vol: 0.2, dividends: quarterly(9, 1.1) },
      payer('ASPEN', 80.2, 0.21, 0.6, 12, 0.75),
      payer('HAZEL', 124.6, 0.24, 0.7, 19, 0.7),
      payer('MAPLE', 39.9, 0.19, 0.5, 26, 0.34),
      payer('OLIVE', 99.5, 0.27, 0.8, 33, 0.5),
      payer('THORN', 50.4, 0.23, 0.6, 68, 0.3),
    ],
    correlation: [
      ...PLAIN_CORRELATION.map((row) => [...row, ...across]),
      ...PAYER_CORRELATION.map((row) => [...across, ...row]),
    ],
  } satisfies Market;
}
