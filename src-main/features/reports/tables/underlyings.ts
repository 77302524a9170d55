/** Risk by underlying, and by pair of underlyings. */
import { BY_NAME, BY_POSITION, NAME_MEASURES, totalOf } from '../../../common/measures.ts';
import { alphabetically } from '../../../common/names.ts';
import type { Exposure, Hedge } from '../../book/valuation/api.ts';
import type { ScenarioBook, ValuedScenarioRow } from '../../risk/scenarios/api.ts';
import { table, textColumn, type Column, type Heading, type Table, type TableHeading } from '../table.ts';
import { headingOf, measureColumns, POSITION_KEYS, valuedRows } from './measures.ts';

export function hedgeColumn<Item>(hedgeOf: (item: Item) => Hedge): Column<Item> {
  return { key: 'hedge_trade', label: 'Hedge trade', unit: 'shares', format: 0, value: (i) => hedgeOf(i).tradeShares };
}

export function underlyingsTable({ hedges }: ScenarioBook, currency: string): Table {
  const heading = {
    key: 'underlyings',
    title: 'Greeks by underlying',
    explanation:
      'Gamma is the change in a name’s cash delta if it alone rises 1%, and cross-gamma if all the others do. ' +
      'The hedge trade is the shares to buy, or to sell if negative, to be flat.',
  };
  const itself = (hedge: Hedge) => hedge;
  const columns = measureColumns(NAME_MEASURES, currency, itself, (key) => totalOf(hedges, key));
  return table(heading, hedges, [
    { ...textColumn('name', 'Name', ({ name }: Hedge) => name), total: 'Total' },
    ...columns,
    { key: 'held_shares', label: 'Held', unit: 'shares', format: 'plain', value: ({ heldShares }) => heldShares },
    hedgeColumn(itself),
  ]);
}

export function legsTable(book: ScenarioBook, currency: string): Table {
  const heading: TableHeading = {
    key: 'legs',
    title: 'Greeks by position and name',
    explanation: 'Each position’s risk to each of its names.',
    formats: ['csv', 'xlsx'],
  };
  const legs = valuedRows(book).flatMap(({ position, figures }) =>
    figures.exposures.map((exposure, leg) => {
      const weight = position.terms.kind === 'option' ? position.terms.legs[leg].weight : null;
      return { position, exposure, weight };
    }),
  );
  return table(heading, legs, [
    ...POSITION_KEYS,
    textColumn('name', 'Name', ({ exposure }) => exposure.name),
    { key: 'weight', label: 'Weight', format: 'plain', value: ({ weight }) => weight },
    ...measureColumns(NAME_MEASURES, currency, ({ exposure }: { exposure: Exposure }) => exposure),
  ]);
}

const NO_PAIRS = 'No option is on more than one name.';

/** The names that share an option with another. No other name has a figure off a matrix's diagonal. */
export function pairedNames(books: ScenarioBook[]): string[] {
  const baskets = books.flatMap(valuedRows).filter(({ figures }) => figures.exposures.length > 1);
  const names = new Set(baskets.flatMap(({ figures }) => figures.exposures.map(({ name }) => name)));
  return [...names].sort(alphabetically);
}

export function matrixTable(
  heading: TableHeading,
  measure: Omit<Heading, 'label'>,
  names: string[],
  matrix: number[][],
): Table {
  const columns = names.map((against, j): Column<number> => {
    return { ...measure, label: against, about: { against }, value: (i) => matrix[i][j] };
  });
  const rows = [...names.keys()];
  return table({ ...heading, empty: NO_PAIRS, symmetric: true }, rows, [
    textColumn('name', 'Name', (i) => names[i]),
    ...columns,
  ]);
}

function summed(book: ScenarioBook, names: string[], matrixOf: (row: ValuedScenarioRow) => number[][]): number[][] {
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const total = names.map(() => names.map(() => 0));
  for (const row of valuedRows(book)) {
    const places = row.figures.exposures.flatMap(({ name }) => placeOf.get(name) ?? []);
    const matrix = matrixOf(row);
    places.forEach((i, first) => places.forEach((j, second) => (total[i][j] += matrix[first][second])));
  }
  return total;
}

export function pairTables(book: ScenarioBook, currency: string): Table[] {
  const names = pairedNames([book]);
  const gamma = {
    key: 'cross_gamma',
    title: 'Cross-gamma',
    explanation:
      'The change in the row’s cash delta if the column’s name rises 1%, among the names that share an option. ' +
      'The matrix is symmetric.',
  };
  const correlation = {
    key: 'correlation_risk',
    title: 'Correlation risk',
    explanation: 'The gain if the pair’s correlation rises 0.01.',
  };
  return [
    matrixTable(
      gamma,
      headingOf({ ...BY_NAME.gamma, key: 'gamma' }, currency),
      names,
      summed(book, names, (row) => row.gammaMatrix),
    ),
    matrixTable(
      correlation,
      headingOf({ ...BY_POSITION.correlationRisk, key: 'correlationRisk' }, currency),
      names,
      summed(book, names, (row) => row.correlationRiskMatrix),
    ),
  ];
}
