/** The columns that several tables share: those of measures, and those that name a position. */
import { figureOf, unitOf, type Keyed } from '../../../common/measures.ts';
import type { Position } from '../../book/positions/api.ts';
import type { ScenarioBook, ValuedScenarioRow } from '../../risk/scenarios/api.ts';
import { beneath, hidden, textColumn, type Column, type Heading } from '../table.ts';

export function headingOf(measure: Keyed<string>, currency: string): Heading {
  const { key, label, kind, decimals } = measure;
  const name = key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return { key: name, label, unit: unitOf(measure, currency), format: kind === 'error' ? 'error' : decimals };
}

/** `total` is asked about the measures that always add up. */
export function measureColumns<Item, Key extends string>(
  measures: readonly Keyed<Key>[],
  currency: string,
  figuresOf: (item: Item) => Partial<Record<NoInfer<Key>, number>>,
  total?: (key: Key) => number,
): Column<Item>[] {
  return measures.map((measure) => ({
    ...headingOf(measure, currency),
    value: (item) => figureOf(figuresOf(item), measure.key),
    total: measure.adds === 'always' ? total?.(measure.key) : undefined,
  }));
}

/** A page has no room for the value's error. */
export const errorHidden = <Item>(column: Column<Item>) => (column.key === 'value_error' ? hidden(column) : column);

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
