/** The tables with a row for each position. */
import { figureOf, POSITION_MEASURES } from '../../../common/measures.ts';
import type { OptionTerms } from '../../book/positions/api.ts';
import type { Totals } from '../../book/valuation/api.ts';
import type { ScenarioBook, ScenarioRow, ValuedScenarioRow } from '../../risk/scenarios/api.ts';
import { hidden, inSentences, table, textColumn, type Column, type Format, type Table, type Value } from '../table.ts';
import { errorHidden, measureColumns, POSITION_KEYS, POSITION_TERMS, valuedRows } from './measures.ts';

function term(key: string, label: string, format: Format, read: (terms: OptionTerms) => Value) {
  const value = ({ position: { terms } }: ValuedScenarioRow) => (terms.kind === 'option' ? read(terms) : null);
  return hidden({ key, label, format, value });
}

export function figureColumns(currency: string, totals?: Totals): Column<ValuedScenarioRow>[] {
  const figuresOf = ({ figures }: ValuedScenarioRow) => figures;
  const [price, ...others] = measureColumns(
    POSITION_MEASURES,
    currency,
    figuresOf,
    totals && ((key) => figureOf(totals, key)),
  );
  const error = ({ option }: ValuedScenarioRow) => option?.errorEstimate ?? 0;
  return [
    price,
    { key: 'price_error', label: 'Price error', unit: currency, format: 'error', value: error },
    ...others,
  ];
}

/** An option that has been settled has no method. */
export const METHOD = textColumn('method', 'Method', ({ option, position }: ValuedScenarioRow) => {
  return position.terms.kind === 'shares' ? 'spot' : (option?.method ?? null);
});

function moveToExercise({ option }: ValuedScenarioRow): Value {
  if (option?.exerciseNow) return 'now';
  if (option?.outlook) return option.outlook.next ? 'not today' : 'at expiry';
  return option?.trigger?.move ?? null;
}

export function positionsTable(book: ScenarioBook, currency: string): Table {
  const heading = {
    key: 'positions',
    title: 'Positions',
    explanation:
      'The price is of one option on one unit, or of one share; the other amounts are of the whole position. ' +
      '“To exercise” is the move of the underlying that reaches today’s boundary.',
    empty: 'No position was valued.',
  };
  const [id, title, ...terms] = POSITION_TERMS;
  return table(heading, valuedRows(book), [
    id,
    { ...title, total: book.totals.note ? `Total of only ${book.totals.included} of ${book.rows.length}` : 'Total' },
    ...terms,
    term('multiplier', 'Multiplier', 'plain', ({ multiplier }) => multiplier),
    ...figureColumns(currency, book.totals).map(errorHidden),
    {
      key: 'move_to_exercise',
      label: 'To exercise',
      format: 'move',
      value: moveToExercise,
    },
    METHOD,
    term('accuracy', 'Accuracy', 'text', ({ accuracy }) => accuracy),
    term('payoff', 'Payoff', 'text', ({ payoff }) => payoff),
    term('right', 'Right', 'text', ({ right }) => right),
    term('strike', 'Strike', 'plain', ({ strike }) => strike),
    term('exercise', 'Exercise', 'text', ({ exercise }) =>
      Array.isArray(exercise) ? `bermudan: ${exercise.join(' ')}` : exercise,
    ),
    hidden(textColumn('account', 'Account', ({ position }) => position.account ?? null)),
  ]);
}

/** Those of the portfolio, and then each scenario's own trades. */
export function leftOutTable(books: ScenarioBook[]): Table {
  const heading = {
    key: 'left_out',
    title: 'Left out',
    explanation: 'These positions are in none of the figures.',
    empty: 'No position is left out.',
  };
  const isOwn = ({ position }: ScenarioRow, book: number) => book === 0 || position.id < 0;
  const rows = books.flatMap(({ rows: all }, book) =>
    all.filter((row) => row.state !== 'valued').filter((row) => isOwn(row, book)),
  );
  return table(heading, rows, [...POSITION_TERMS, inSentences(textColumn('reason', 'Reason', ({ reason }) => reason))]);
}

function alertsOn({ option, position }: ValuedScenarioRow): string[] {
  if (!option) return [];
  const due = position.terms.quantity < 0 ? 'Assignment is due: the holder should exercise now.' : 'Exercise now.';
  const exDate = option.exDateWarning?.message;
  return [...(option.exerciseNow ? [due] : []), ...(exDate ? [exDate] : []), ...option.warnings];
}

/** The base's, and the warnings on a computation that only a scenario raises. */
export function alertsTable([base, ...others]: ScenarioBook[]): Table {
  const heading = {
    key: 'alerts',
    title: 'Alerts',
    explanation: 'The options due for exercise, and the warnings on any figure.',
    empty: 'No option is due for exercise, and no figure has a warning.',
  };
  const alerts = valuedRows(base).flatMap((row) => alertsOn(row).map((text) => ({ position: row.position, text })));
  const known = new Set(alerts.map(({ position, text }) => `${position.id} ${text}`));
  const underScenarios = others.flatMap((book) =>
    valuedRows(book).flatMap(({ position, option }) =>
      (option?.warnings ?? [])
        .filter((text) => !known.has(`${position.id} ${text}`))
        .map((text) => ({ position, text: `Under “${book.scenario.name}”: ${text}` })),
    ),
  );
  return table(
    heading,
    [...alerts, ...underScenarios],
    [...POSITION_KEYS, inSentences(textColumn('alert', 'Alert', (a) => a.text))],
  );
}
