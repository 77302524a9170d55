/** The one model of a report, which the preview and every format are written from. It computes no figure of its own. */
import { longDate } from '../../common/dates.ts';
import { figureOf, TOTAL_MEASURES } from '../../common/measures.ts';
import { counted, listed } from '../../common/text.ts';
import type { ReportFact } from './api.ts';
import type { ReportData } from './gather.ts';
import { MOST_SCENARIOS_CHARTED } from './limits.ts';
import type { Report } from './report.ts';
import { orEmpty } from './table.ts';
import { inputTables } from './tables/inputs.ts';
import { headingOf } from './tables/measures.ts';
import { NEXT_BOUNDARIES, nextBoundaryTables } from './tables/next-boundaries.ts';
import { alertsTable, leftOutTable, positionsTable } from './tables/positions.ts';
import { scenarioTables } from './tables/scenarios.ts';
import { simulatedIn, STANDARD_ERRORS, standardErrorTables } from './tables/standard-errors.ts';
import { legsTable, pairTables, underlyingsTable } from './tables/underlyings.ts';

/** The section that follows the charts. */
export const INPUTS = 'Inputs';

function sourceText({ inputs: { calibration } }: ReportData): string {
  const files = [...new Set(calibration.source.fits?.flatMap((fit) => fit.files))];
  const fitted = files.length > 0 ? `Fitted to ${listed(files)}` : 'Fitted to files';
  const typed = files.length > 0 ? `${fitted}, then edited` : 'Typed in';
  return { sample: 'Synthetic', typed, files: fitted }[calibration.source.kind];
}

const instantText = (instant: string): string => `${instant.slice(0, 10)} ${instant.slice(11, 16)} UTC`;

function factsOf(data: ReportData): ReportFact[] {
  const { portfolio, calibration, valuationDate, positions } = data.inputs;
  const { included } = data.comparison.books[0].totals;
  const fact = (key: string, label: string, text: string): ReportFact => ({ key, label, text });
  return [
    fact('portfolio', 'Portfolio', portfolio.name),
    fact('currency', 'Currency', portfolio.currency),
    fact('valuation_time', 'Valuation time', `Close of ${valuationDate}`),
    fact('calibration', 'Calibration', `${calibration.name}, version ${calibration.version}`),
    fact('calibration_source', 'Calibration source', `${sourceText(data)}; spots of ${calibration.asOf}`),
    fact('positions', 'Positions', `Valued ${included} of ${positions.length}`),
    ...(data.run ? [fact('run', 'Saved run', `${data.run.name}, saved ${instantText(data.run.createdAt)}`)] : []),
    fact('conventions', 'Conventions', 'Actual/365, to the close on the expiry date; continuous compounding'),
    fact(
      'produced',
      'Produced',
      `Frontfix ${data.version}, engine ${data.engineVersion}, ${instantText(data.producedAt)}`,
    ),
  ];
}

function noticesOf({ inputs, comparison }: ReportData): string[] {
  const [base, ...others] = comparison.books;
  const synthetic = inputs.portfolio.synthetic || inputs.calibration.source.kind === 'sample';
  const simulated = simulatedIn(base).length;
  const missing = TOTAL_MEASURES.filter(({ key }) => !(key in base.totals)).map(({ label }) => label);
  const ownNotes = ({ totals, notices }: typeof base) => [
    ...(totals.note && totals.note !== base.totals.note ? [totals.note] : []),
    ...notices,
  ];
  return [
    ...(synthetic ? ['Synthetic: the sample’s names and figures are made up.'] : []),
    ...(base.totals.note ? [`The totals are incomplete. ${base.totals.note}`] : []),
    ...(missing.length > 0 ? [`Figures are missing for ${listed(missing)}: an empty cell is not 0.`] : []),
    ...(simulated > 0
      ? [`The Greeks of ${counted(simulated, 'position')} are simulated: see “${STANDARD_ERRORS}”.`]
      : []),
    ...comparison.notices,
    ...others.flatMap((book) => ownNotes(book).map((note) => `Under “${book.scenario.name}”: ${note}`)),
  ];
}

export function reportOf(data: ReportData): Report {
  const { portfolio, calibration, valuationDate, scenarios } = data.inputs;
  const { books } = data.comparison;
  const [base] = books;
  const { currency } = portfolio;
  const errorTables = standardErrorTables(books, currency);
  const crowded = `The charts show the first ${counted(MOST_SCENARIOS_CHARTED, 'scenario')}.`;
  return {
    title: `Greek report: ${portfolio.name}`,
    currency,
    subject: `${portfolio.name} · close of ${longDate(valuationDate)} · ${calibration.name}, version ${calibration.version}`,
    facts: factsOf(data),
    notices: noticesOf(data),
    chartNotices: [...data.chartNotices, ...(scenarios.length > MOST_SCENARIOS_CHARTED ? [crowded] : [])],
    totals: TOTAL_MEASURES.map((measure) => {
      const value = orEmpty(figureOf(base.totals, measure.key));
      return { ...headingOf(measure, currency), meaning: measure.meaning, value };
    }),
    sections: [
      { title: 'Summary', tables: [leftOutTable(books), alertsTable(books)] },
      { title: 'Positions', tables: [positionsTable(base, currency)] },
      { title: 'Underlyings', tables: [underlyingsTable(base, currency), legsTable(base, currency)] },
      { title: 'Pairs', tables: pairTables(base, currency) },
      { title: 'Scenarios', tables: scenarioTables(books, currency) },
      { title: INPUTS, tables: inputTables(data, currency) },
      // Last, so that every other sheet of a workbook has the same place with them and without.
      { title: STANDARD_ERRORS, tables: errorTables },
      { title: NEXT_BOUNDARIES, tables: nextBoundaryTables(base, currency) },
    ].filter(({ tables }) => tables.length > 0),
  };
}
