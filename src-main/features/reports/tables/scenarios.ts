/** The portfolio under each scenario: in total, by position and by underlying. */
import { longDate } from '../../../common/dates.ts';
import { NAME_MEASURES, PROFIT_MEASURES, TOTAL_MEASURES } from '../../../common/measures.ts';
import type { Position } from '../../book/positions/api.ts';
import type { Hedge } from '../../book/valuation/api.ts';
import type { Profit, ScenarioBook, ValuedScenarioRow } from '../../risk/scenarios/api.ts';
import { beneath, table, textColumn, type Column, type Table, type TableHeading } from '../table.ts';
import { errorHidden, measureColumns, POSITION_KEYS, POSITION_TERMS, SCENARIO, valuedRows } from './measures.ts';
import { figureColumns, METHOD } from './positions.ts';
import { hedgeColumn } from './underlyings.ts';

function profitColumns<Item>(currency: string, profitOf: (item: Item) => Profit): Column<Item>[] {
  const [pnl, ...others] = measureColumns(PROFIT_MEASURES, currency, profitOf);
  return [{ ...pnl, noise: (item) => profitOf(item).pnlError }, ...others];
}

function eventIn({ settlement, crossing }: ValuedScenarioRow): string | null {
  if (settlement) return `${settlement.kind === 'expired' ? 'Expires' : 'Exercised'} ${longDate(settlement.date)}`;
  return crossing && { into: 'Into exercise', out: 'Out of exercise' }[crossing];
}

function totalsTable(books: ScenarioBook[], currency: string): Table {
  const heading = {
    key: 'scenarios',
    title: 'Scenarios',
    explanation:
      'Each is a full revaluation. P&L is value plus cash, less the value in the base; “≈ 0” is within its error. ' +
      'Cash is dividends and settled options, less the cost of what-if trades.',
  };
  const totalsOf = ({ totals }: ScenarioBook) => totals;
  return table(heading, books, [
    SCENARIO,
    beneath(textColumn('description', 'Description', ({ scenario }) => scenario.description)),
    { key: 'valuation_date', label: 'Date', format: 'date', value: ({ date }) => date },
    ...profitColumns(currency, totalsOf),
    ...measureColumns(TOTAL_MEASURES, currency, totalsOf).map(errorHidden),
  ]);
}

/** Side by side, to be read. The CSV file has the same figures in `scenario_positions`. */
function profitTable(books: ScenarioBook[], unit: string): Table {
  const heading: TableHeading = {
    key: 'pnl',
    title: 'P&L by position',
    explanation: 'Each position’s P&L in each scenario, and whether it crosses its boundary or ends on the way.',
    formats: ['xlsx', 'pdf'],
  };
  const rows = books.map((book) => new Map(valuedRows(book).map((row) => [row.position.id, row])));
  const positions = new Map(books.flatMap(valuedRows).map(({ position }) => [position.id, { position }]));
  const columns = books.flatMap(({ scenario, totals }, book): Column<{ position: Position }>[] => {
    const read =
      <Figure>(figure: (row: ValuedScenarioRow) => Figure) =>
      ({ position }: { position: Position }) => {
        const row = rows[book].get(position.id);
        return row ? figure(row) : null;
      };
    const error = read((row) => row.pnlError);
    const profit = { value: read((row) => row.pnl), noise: (item: { position: Position }) => error(item) ?? 0 };
    return [
      { key: 'pnl', label: scenario.name, unit, format: 0, total: totals.pnl, ...profit },
      beneath(textColumn('event', `${scenario.name}: event`, read(eventIn))),
    ];
  });
  const [id, title, ...terms] = POSITION_TERMS;
  return table(heading, [...positions.values()], [id, { ...title, total: 'Total' }, ...terms, ...columns]);
}

function positionsTable(books: ScenarioBook[], currency: string): Table {
  const heading: TableHeading = {
    key: 'scenario_positions',
    title: 'Scenario positions',
    explanation: 'Each position’s figures in each scenario.',
    formats: ['csv', 'xlsx'],
  };
  const rows = books.flatMap((book) => valuedRows(book).map((row) => ({ ...row, scenario: book.scenario })));
  return table(heading, rows, [
    SCENARIO,
    ...POSITION_KEYS,
    ...profitColumns(currency, (row: ValuedScenarioRow) => row),
    ...figureColumns(currency),
    METHOD,
    textColumn('event', 'Event', eventIn),
  ]);
}

function underlyingsTable(books: ScenarioBook[], currency: string): Table {
  const heading: TableHeading = {
    key: 'scenario_underlyings',
    title: 'Scenario underlyings',
    explanation: 'The risk to each name, and its hedge, in each scenario.',
    formats: ['csv', 'xlsx'],
  };
  const rows = books.flatMap(({ scenario, hedges }) => hedges.map((hedge) => ({ ...hedge, scenario })));
  return table(heading, rows, [
    SCENARIO,
    textColumn('name', 'Name', ({ name }) => name),
    ...measureColumns(NAME_MEASURES, currency, (hedge: Hedge) => hedge),
    hedgeColumn((hedge) => hedge),
  ]);
}

/** The first of `books` is the base. */
export function scenarioTables(books: ScenarioBook[], currency: string): Table[] {
  const details = [profitTable, positionsTable, underlyingsTable].map((make) => make(books.slice(1), currency));
  return [totalsTable(books, currency), ...(books.length > 1 ? details : [])];
}
