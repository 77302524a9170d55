/** The measures that several tables share, in desk units, and the columns that name a position. */
import type { Position } from '../../book/positions/api.ts';
import type { DeskFigures, Exposure } from '../../book/valuation/api.ts';
import type { ScenarioBook, ValuedScenarioRow } from '../../risk/scenarios/api.ts';
import { beneath, textColumn, type Column, type Format } from '../table.ts';

export interface Measure<Figure = keyof DeskFigures> {
  figure: Figure;
  key: string;
  label: string;
  unit: string;
  format: Format;
  meaning: string;
}

type Entry<Figure> = [figure: Figure, key: string, label: string, per: string, format: Format, meaning: string];

const DESK: Entry<keyof DeskFigures>[] = [
  ['value', 'value', 'Value', '', 0, 'Price × quantity × multiplier.'],
  ['valueError', 'value_error', 'Value error', '', 'error', 'The estimated numerical error; in a total, their sum.'],
  ['deltaCash', 'delta_cash', 'Delta', '', 0, 'Delta × quantity × multiplier × spot.'],
  ['gamma', 'gamma', 'Gamma', '1%', 0, 'The change in cash delta if every name rises 1%.'],
  ['vega', 'vega', 'Vega', 'vol pt', 1, 'The gain if every volatility rises one point.'],
  ['theta', 'theta', 'Theta', 'day', 1, 'The gain as one calendar day passes.'],
  ['rho', 'rho', 'Rho', 'bp', 1, 'The gain if the rate rises one basis point.'],
  ['correlationRisk', 'correlation_risk', 'Correlation', '0.01', 1, 'The gain if every correlation rises 0.01.'],
];

export const unitOf = (currency: string, per: string): string => (per ? `${currency} / ${per}` : currency);

export function measuresIn(currency: string): Measure[] {
  return DESK.map(([figure, key, label, per, format, meaning]) => {
    return { figure, key, label, unit: unitOf(currency, per), format, meaning };
  });
}

export function deskColumns<Item>(currency: string, figuresOf: (item: Item) => DeskFigures, totals?: DeskFigures) {
  return measuresIn(currency).map((measure): Column<Item> => ({
    ...measure,
    value: (item) => figuresOf(item)[measure.figure],
    total: totals?.[measure.figure],
  }));
}

export function exposureColumns<Item>(currency: string, exposureOf: (item: Item) => Exposure): Column<Item>[] {
  const column = (
    figure: Exclude<keyof Exposure, 'name'>,
    key: string,
    label: string,
    unit: string,
    format: number,
  ) => {
    return { key, label, unit, format, value: (item: Item) => exposureOf(item)[figure] };
  };
  return [
    column('spot', 'spot', 'Spot', currency, 2),
    column('deltaShares', 'delta_shares', 'Delta', 'shares', 1),
    column('deltaCash', 'delta_cash', 'Delta', currency, 0),
    column('gamma', 'gamma', 'Gamma', unitOf(currency, '1%'), 1),
    column('crossGamma', 'cross_gamma', 'Cross-gamma', unitOf(currency, '1%'), 1),
    column('vega', 'vega', 'Vega', unitOf(currency, 'vol pt'), 1),
  ];
}

export const valuedRows = ({ rows }: ScenarioBook): ValuedScenarioRow[] => rows.filter((row) => row.state === 'valued');

/** A what-if trade has a negative id. */
export function titleOf({ id, terms, description }: Position): string {
  return (id < 0 ? 'What-if: ' : '') + (terms.label ?? description);
}

export const SCENARIO = textColumn(
  'scenario',
  'Scenario',
  ({ scenario }: Pick<ScenarioBook, 'scenario'>) => scenario.name,
);

interface Held {
  position: Position;
}

export const POSITION_KEYS: Column<Held>[] = [
  textColumn('position_id', 'Id', ({ position }) => position.id),
  textColumn('position', 'Position', ({ position }) => titleOf(position)),
];

export const POSITION_TERMS: Column<Held>[] = [
  ...POSITION_KEYS,
  beneath(textColumn('contract', 'Contract', ({ position }) => position.description)),
  {
    key: 'expiry',
    label: 'Expiry',
    format: 'date',
    value: ({ position: { terms } }) => (terms.kind === 'option' ? terms.expiry : null),
  },
  {
    key: 'quantity',
    label: 'Quantity',
    unit: 'lots, shares',
    format: 'plain',
    value: ({ position }) => position.terms.quantity,
  },
];
