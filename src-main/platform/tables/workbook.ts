/** A sheet of an XLSX workbook as text, written so that its numbers and dates can be read in only one way. */
import { quote } from '../../../src-engine/index.ts';
import { sameName } from '../../common/names.ts';
import { listed } from '../../common/text.ts';
import { messageOf } from '../errors.ts';
import { Ambiguity, badFile } from './options.ts';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

export function isWorkbook(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace(/T00:00:00\.000Z$|\.\d+Z$/, '');
  // With three decimals, the point could be taken for a thousands mark.
  if (typeof value === 'number') return String(value).replace(/^-?\d{1,3}\.\d{3}$/, '$&0');
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
}

async function sheetsOf(file: string, bytes: Buffer): Promise<Sheet[]> {
  const { default: readXlsxFile } = await import('read-excel-file/universal');
  const { checkedArchive } = await import('./archive.ts');
  try {
    return await readXlsxFile(await checkedArchive(bytes));
  } catch (error) {
    throw badFile(file, `cannot be read as a workbook: ${messageOf(error)}.`);
  }
}

/** A sheet of notes has no row with a figure or a date beside another cell. */
function holdsTable({ data }: Sheet): boolean {
  return data.some(
    (row) => row.filter((cell) => cell !== null).length > 1 && row.some((cell) => /\d/.test(textOf(cell))),
  );
}

/** Every row from the first, empty ones too. Asks which sheet, if several hold a table. */
export async function readWorkbook(file: string, bytes: Buffer, wanted?: string): Promise<string[][]> {
  const all = await sheetsOf(file, bytes);
  const tables = all.filter(holdsTable);
  const sheets = tables.length > 0 ? tables : all.slice(0, 1);
  const chosen =
    all.find(({ sheet }) => sheet === wanted) ??
    all.find(({ sheet }) => sameName(sheet, wanted ?? '')) ??
    (sheets.length === 1 && sheets[0]);
  if (chosen) return chosen.data.map((row) => row.map(textOf));
  const names = listed(sheets.map(({ sheet }) => quote(sheet)));
  throw new Ambiguity({
    option: 'sheet',
    message: `${file} has the sheets ${names}${wanted === undefined ? '' : `, but not ${quote(wanted)}`}.`,
    choices: sheets.map(({ sheet }) => ({ value: sheet, label: sheet })),
  });
}
