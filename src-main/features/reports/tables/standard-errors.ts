/** The standard errors of the Greeks that are simulated, in the Greeks' own units. */
import { GREEKS, NAME_MEASURES, totalOf } from '../../../common/measures.ts';
import type { Exposure, PositionFigures } from '../../book/valuation/api.ts';
import type { ScenarioBook } from '../../risk/scenarios/api.ts';
import { table, textColumn, type Column, type Table, type TableHeading } from '../table.ts';
import { measureColumns, POSITION_KEYS, SCENARIO, valuedRows } from './measures.ts';

export const STANDARD_ERRORS = 'Standard errors';

const GREEKS_BY_NAME = NAME_MEASURES.filter(({ kind }) => kind === 'greek');

export function simulatedIn(book: ScenarioBook) {
  return valuedRows(book).flatMap(({ position, standardErrors }) =>
    standardErrors ? [{ position, scenario: book.scenario, errors: standardErrors }] : [],
  );
}

/** Under names of their own, so that adding up a measure never takes in its error. */
function asErrors<Item>(columns: Column<Item>[]): Column<Item>[] {
  return columns.map((column) => ({
    ...column,
    key: `${column.key}_error`,
    label: `${column.label} error`,
    format: 'error',
  }));
}

const errorsOf = ({ errors }: { errors: PositionFigures }) => errors;

function positionsTable(base: ScenarioBook, currency: string): Table {
  const heading = {
    key: 'standard_errors',
    title: STANDARD_ERRORS,
    explanation:
      'One standard error of each simulated Greek, for the whole position. It measures the sampling alone. ' +
      'Errors are added in full over names and positions, so a sum is an upper limit.',
  };
  const rows = simulatedIn(base);
  const [id, title] = POSITION_KEYS;
  const columns = measureColumns(GREEKS, currency, errorsOf, (key) => totalOf(rows.map(errorsOf), key));
  return table(heading, rows, [id, { ...title, total: 'Total' }, ...asErrors(columns)]);
}

function legsTable(base: ScenarioBook, currency: string): Table {
  const heading: TableHeading = {
    key: 'leg_standard_errors',
    title: 'Standard errors by name',
    explanation: 'One standard error of each simulated position’s risk to each of its names.',
    formats: ['csv', 'xlsx'],
  };
  const legs = simulatedIn(base).flatMap(({ position, errors }) => errors.exposures.map((leg) => ({ position, leg })));
  return table(heading, legs, [
    ...POSITION_KEYS,
    textColumn('name', 'Name', ({ leg }) => leg.name),
    ...asErrors(measureColumns(GREEKS_BY_NAME, currency, ({ leg }: { leg: Exposure }) => leg)),
  ]);
}

function scenariosTable(books: ScenarioBook[], currency: string): Table {
  const heading: TableHeading = {
    key: 'scenario_standard_errors',
    title: 'Scenario standard errors',
    explanation: 'One standard error of each simulated Greek in each scenario.',
    formats: ['csv', 'xlsx'],
  };
  const columns = asErrors(measureColumns(GREEKS, currency, errorsOf));
  return table(heading, books.flatMap(simulatedIn), [SCENARIO, ...POSITION_KEYS, ...columns]);
}

/** Only the tables that have a row: most books simulate nothing. */
export function standardErrorTables([base, ...others]: ScenarioBook[], currency: string): Table[] {
  const tables = [positionsTable(base, currency), legsTable(base, currency), scenariosTable(others, currency)];
  return tables.filter(({ rows }) => rows.length > 0);
}
