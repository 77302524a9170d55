/** A report as a PDF: the summary, the tables and the boundary charts, on numbered pages. */
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { listed } from '../../../common/text.ts';
import type { PrintedReport, PrintedTable } from '../api.ts';
import type { BoundaryChart } from '../charted.ts';
import { INPUTS } from '../model.ts';
import { printed } from '../print.ts';
import type { Report } from '../report.ts';
import { boundaryPages } from './boundaries.ts';
import { MAIN_FONT, Typesetter } from './fonts.ts';
import { FONT_SIZE, INK, PAGE, TEXT_WIDTH } from './look.ts';
import { tableOf } from './table.ts';

const MOST_ROWS_IN_PLACE = 100;
const PAGE_NUMBER_WIDTH = 80;
const GAPS_NOTE = 'A character that this document’s fonts lack is shown by its code, as [U+…].';

function summaryOf({ title, facts, notices, totals }: PrintedReport, type: Typesetter): Content[] {
  const muted = (text: string) => ({ text, color: INK.muted });
  const about = facts.map(({ label, text }) => [muted(label), { text: type.set(text) }]);
  const figures = totals.map(({ label, text, unit, meaning }) => [
    label,
    { text, bold: true, alignment: 'right' as const, noWrap: true },
    { ...muted(unit), noWrap: true },
    muted(meaning),
  ]);
  return [
    { text: type.set(title), fontSize: FONT_SIZE.title, bold: true, marginBottom: 10 },
    {
      columns: [
        { table: { widths: [76, 250], body: about }, layout: 'noBorders', width: 340 },
        { table: { widths: ['auto', 'auto', 'auto', '*'], body: figures }, layout: 'noBorders' },
      ],
      columnGap: 20,
      marginBottom: 4,
    },
    ...notices.map((notice) => ({ text: type.set(notice), color: INK.warning, bold: true, marginTop: 3 })),
  ];
}

/** The inputs come after the charts, and then any table so long that it would bury what follows it. */
function bodyOf({ sections }: PrintedReport, charts: Content[], type: Typesetter): Content[] {
  const isLong = ({ rows }: PrintedTable) => rows.length > MOST_ROWS_IN_PLACE;
  const inPlace = (isInputs: boolean) =>
    sections
      .filter(({ title }) => (title === INPUTS) === isInputs)
      .flatMap(({ tables }) => tables.filter((table) => !isLong(table)));
  const atTheEnd = sections.flatMap(({ tables }) => tables.filter(isLong));
  const pages = (tables: PrintedTable[]) => tables.map((table) => tableOf(table, type));
  const titles = listed(atTheEnd.map(({ title }) => `“${title}”`));
  const pointer = atTheEnd.length > 0 ? [{ text: `At the end: ${titles}.`, color: INK.muted, marginTop: 3 }] : [];
  return [...pointer, ...pages(inPlace(false)), ...charts, ...pages([...inPlace(true), ...atTheEnd])];
}

export function writePdf(report: Report, charts: BoundaryChart[]): Promise<Buffer> {
  const type = new Typesetter();
  const page = printed(report);
  const body = bodyOf(page, boundaryPages(report, charts, type), type);
  const summary = summaryOf(page, type);
  const subject = type.runs(report.subject);
  const gaps = type.hasGaps ? [{ text: GAPS_NOTE, color: INK.muted, marginTop: 3 }] : [];
  const document: TDocumentDefinitions = {
    info: { title: report.title, creator: 'Frontfix', producer: 'Frontfix' },
    language: 'en-GB',
    pageSize: PAGE.size,
    pageOrientation: 'landscape',
    pageMargins: [PAGE.side, PAGE.top, PAGE.side, PAGE.bottom],
    defaultStyle: { font: MAIN_FONT, fontSize: FONT_SIZE.body, color: INK.text },
    content: [...summary, ...gaps, ...body],
    footer: (number, count) => ({
      columns: [
        { text: structuredClone(subject), width: TEXT_WIDTH - PAGE_NUMBER_WIDTH },
        { text: `Page ${number} of ${count}`, alignment: 'right' },
      ],
      margin: [PAGE.side, 12, PAGE.side, 0],
      fontSize: FONT_SIZE.table,
      color: INK.muted,
    }),
  };
  const fontFiles = new Set(Object.values(type.fonts).flatMap(({ normal, bold }) => [normal, bold].flat()));
  pdfmake.setFonts(type.fonts);
  pdfmake.setLocalAccessPolicy((path) => fontFiles.has(path));
  pdfmake.setUrlAccessPolicy(() => false);
  return pdfmake.createPdf(document).getBuffer();
}
