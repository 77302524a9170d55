/** The pages of boundary charts, four to a page. */
import type { Column, Content } from 'pdfmake/interfaces';
import { longDate } from '../../../common/dates.ts';
import type { BoundaryChart } from '../charted.ts';
import { valueText } from '../print.ts';
import type { Report } from '../report.ts';
import { titleOf } from '../tables/measures.ts';
import type { Typesetter } from './fonts.ts';
import { FONT_SIZE, INK, TEXT_WIDTH } from './look.ts';
import { edgesOf, plot, type Drawn } from './plot.ts';
import { headingOf } from './table.ts';

const GAP = 20;
const [WIDTH, HEIGHT] = [(TEXT_WIDTH - GAP) / 2, 175];

const EXPLANATION =
  'The options nearest to exercise. Exercising is optimal in the shaded region, which is the base’s. ' +
  'A diamond is the underlying’s level in that case, and the horizontal broken line is the strike.';

function cautionsOn({ boundaries }: BoundaryChart, drawn: Drawn[]): string[] {
  const hasUnreliablePart = drawn.flatMap(edgesOf).some(({ reliable }) => !reliable);
  const isEmpty = ({ view }: Drawn) => view.points.every(({ bands }) => bands.length === 0);
  return [
    ...boundaries.flatMap((each) => ('reason' in each ? `${each.scenario}: ${each.reason}` : [])),
    ...drawn.filter(isEmpty).map(({ scenario }) => `${scenario}: no early exercise was found.`),
    ...(hasUnreliablePart ? ['Grey parts are a guide only: too uncertain to trade on.'] : []),
    ...new Set(drawn.flatMap(({ view }) => view.caveat ?? [])),
  ];
}

function figureOf(chart: BoundaryChart, currency: string, type: Typesetter): Column {
  const { position, levelName, boundaries } = chart;
  const { terms, description } = position;
  const drawn = boundaries.flatMap((each, book) => ('view' in each ? [{ ...each, book }] : []));
  const subject = [
    ...(terms.label ? [description] : []),
    ...(terms.kind === 'option' ? [longDate(terms.expiry)] : []),
    `quantity ${valueText(terms.quantity, 'plain')}`,
  ];
  const key = ({ scenario, book }: Drawn) =>
    type.runs(`— ${scenario}    `).map((run) => ({ ...run, color: INK.series[book], bold: true }));
  const small = { fontSize: FONT_SIZE.table };
  return {
    width: WIDTH,
    stack: [
      { text: type.set(`${position.id}. ${titleOf(position)}`), bold: true },
      { text: type.set(`${subject.join(', ')}. ${levelName} in ${currency}.`), ...small, color: INK.muted },
      ...(drawn.length > 0 ? [{ svg: plot(drawn, WIDTH, HEIGHT), width: WIDTH, marginTop: 3 }] : []),
      { text: drawn.flatMap(key), ...small, marginTop: 2 },
      { text: type.set(cautionsOn(chart, drawn).join(' ')), ...small, color: INK.warning },
    ],
  };
}

export function boundaryPages(
  { currency, chartNotices }: Report,
  charts: BoundaryChart[],
  type: Typesetter,
): Content[] {
  if (charts.length === 0) return [];
  const figures = charts.map((chart) => figureOf(chart, currency, type));
  const pairs = figures.flatMap((figure, i): Content[] => {
    if (i % 2 === 1) return [];
    return [{ columns: [figure, figures.at(i + 1) ?? ''], columnGap: GAP, unbreakable: true, marginBottom: 10 }];
  });
  const heading = headingOf('Exercise boundaries', [EXPLANATION, ...chartNotices].join(' '), type);
  return [{ stack: [...heading, ...pairs], pageBreak: 'before' }];
}
