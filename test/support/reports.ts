/** Reads reports back, with other libraries than those that wrote them. */
import { parse } from 'csv-parse/sync';
import readWorkbook from 'read-excel-file/node';
import { extractText } from 'unpdf';

/** `find` gives the one line that has the given cells, and `figure` its value. */
export function readCsv(bytes) {
  const lines = parse(bytes, { bom: true, columns: true });
  const all = (cells) => lines.filter((line) => Object.entries(cells).every(([key, text]) => line[key] === `${text}`));
  const find = (cells) => {
    const found = all(cells);
    if (found.length !== 1) throw new Error(`${found.length} lines have ${JSON.stringify(cells)}`);
    return found[0];
  };
  return { lines, all, find, figure: (cells) => Number.parseFloat(find(cells).value) };
}

/** Each sheet's rows, as objects by heading. */
export async function readXlsx(bytes) {
  const named = ([headings, ...rows]) =>
    rows.map((cells) => Object.fromEntries(headings.map((heading, i) => [heading.replace('\n', ' '), cells[i]])));
  return Object.fromEntries((await readWorkbook(bytes)).map(({ sheet, data }) => [sheet, named(data)]));
}

/** The text of each page. */
export async function readPdf(bytes) {
  const { text } = await extractText(new Uint8Array(bytes));
  return text.map((page) => page.replace(/\s+/g, ' '));
}
