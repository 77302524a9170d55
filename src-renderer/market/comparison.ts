/** Two calibrations side by side. Curves and dividends are summed up over the same span from each one's own date. */
import { addMonths, daysBetween } from '../../src-main/common/dates.ts';
import { assetNamed, nameKey } from '../../src-main/common/names.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import type { Calibration, Market, MarketAsset, TermStructure } from '../service/types.ts';
import { MODEL_NAMES } from './model-draft.ts';

export interface NameFigures {
  spot: number;
  vol: number;
  yield: number;
  dividends: number;
  model: string;
}

export interface Comparison {
  rates: [number, number];
  /** The first's names, then those that only the second has. */
  rows: { name: string; first?: NameFigures; second?: NameFigures }[];
  /** The second's correlations less the first's, for the names in both. */
  shared: { names: string[]; changes: number[][] };
}

/** The mean of a curve's values, each raised to `power`, from one day to another. */
function meanOver(curve: TermStructure, from: string, to: string, power = 1): number {
  if (typeof curve === 'number') return curve ** power;
  const days = daysBetween(from, to);
  const ends = curve.map(({ until }, k) =>
    k === curve.length - 1 ? days : Math.min(Math.max(daysBetween(from, until), 0), days),
  );
  return curve.reduce((sum, { value }, k) => sum + value ** power * (ends[k] - (k === 0 ? 0 : ends[k - 1])), 0) / days;
}

function describeModel({ model }: MarketAsset, { variance }: Market): string {
  const name = MODEL_NAMES[model?.kind ?? 'lognormal'];
  if (model?.kind === 'cev') return `${name}, β ${fixed(model.beta, 2)}`;
  if (model?.kind !== 'variance') return name;
  return `${name}, ρ ${fixed(model.correlation, 2)}, ξ ${fixed(variance?.volOfVol, 2)}`;
}

function figuresOf({ asOf, market }: Calibration, name: string, months: number): NameFigures | undefined {
  const asset = assetNamed(market.assets, name);
  if (!asset) return undefined;
  const end = addMonths(asOf, months);
  const due = asset.dividends.filter(({ exDate }) => exDate > asOf && exDate <= end);
  return {
    spot: asset.spot,
    vol: Math.sqrt(meanOver(asset.vol, asOf, end, 2)),
    yield: meanOver(asset.yield, asOf, end),
    dividends: due.reduce((sum, { amount }) => sum + amount, 0),
    model: describeModel(asset, market),
  };
}

export function compare(first: Calibration, second: Calibration, months: number): Comparison {
  const [here, there] = [first, second].map(({ market }) => market.assets.map(({ name }) => nameKey(name)));
  const all = [...first.market.assets, ...second.market.assets.filter(({ name }) => !here.includes(nameKey(name)))];
  const places = here.map((key, i) => [i, there.indexOf(key)]).filter(([, j]) => j >= 0);
  const rateOf = ({ asOf, market }: Calibration) => meanOver(market.rate, asOf, addMonths(asOf, months));
  return {
    rates: [rateOf(first), rateOf(second)],
    rows: all.map(({ name }) => ({
      name,
      first: figuresOf(first, name, months),
      second: figuresOf(second, name, months),
    })),
    shared: {
      names: places.map(([i]) => first.market.assets[i].name),
      changes: places.map(([i, k]) =>
        places.map(([j, l]) => second.market.correlation[k][l] - first.market.correlation[i][j]),
      ),
    },
  };
}
