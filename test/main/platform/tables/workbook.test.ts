import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { numberReader } from '../../../../src-main/platform/tables/numbers.ts';
import { MAX_FILE_BYTES } from '../../../../src-main/platform/tables/options.ts';
import { cellsOf, readTable, readTables } from '../../../../src-main/platform/tables/table.ts';

const day = (date) => ({ value: new Date(date), type: Date, format: 'dd/mm/yyyy' });
const PRICES = [['Closing prices'], [], ['Date', 'AAA'], [day('2025-01-02'), 1.234], [day('2025-02-01'), 1.25e-7]];
const SHEET = 'xl/worksheets/sheet1.xml';
const workbook = (sheets) => writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

test('a sheet’s rows keep their numbers, and its dates and figures raise no question', async () => {
  const table = await readTable('any name', await workbook({ Notes: [['Saved in 2025']], Prices: PRICES }));
  expect(table.rows.map(({ line, cells }) => [line, cells[0]])).toEqual([
    [1, 'Closing prices'],
    [3, 'Date'],
    [4, '2025-01-02'],
    [5, '2025-02-01'],
  ]);
  const rows = table.rows.slice(2);
  const read = numberReader(table, cellsOf(rows.slice(0, 1), [1]));
  expect(rows.map(({ cells }) => read(cells[1]))).toEqual([1.234, 1.25e-7]);
});

test('asks which sheet when several hold a table', async () => {
  const bytes = await workbook({
    Old: PRICES,
    New: [
      ['Date', 'BBB'],
      [day('2025-03-03'), 2],
    ],
  });
  await expect(readTable('book.xlsx', bytes)).rejects.toMatchObject({
    question: { option: 'sheet', choices: [{ value: 'Old' }, { value: 'New' }] },
  });
  expect((await readTable('book.xlsx', bytes, { sheet: 'new' })).rows[0].cells).toEqual(['Date', 'BBB']);
});

test('text pasted from a spreadsheet is split at its tabs, whatever its cells hold', async () => {
  const [{ rows }] = await readTables([
    { name: 'Pasted text', base64: btoa('Date\tA, Inc\r\n2 Jan 2025\t1,234.50\r\n') },
  ]);
  expect(rows.map(({ cells }) => cells)).toEqual([
    ['Date', 'A, Inc'],
    ['2 Jan 2025', '1,234.50'],
  ]);
});

test('refuses what is too large, or no table', async () => {
  await expect(readTable('big.csv', Buffer.alloc(MAX_FILE_BYTES + 1))).rejects.toThrow('the limit is 50 MB');
  await expect(readTable('long.csv', Buffer.from('1\n'.repeat(2e6 + 1)))).rejects.toThrow('2,000,001 rows');
  await expect(readTable('wide.csv', Buffer.from('a,'.repeat(5000)))).rejects.toThrow('5,001 columns');
  const archive = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(9) }, { level: 0 }));
  // The size that the archive's directory gives for the unpacked entry.
  archive.writeUInt32LE(3e8, archive.indexOf('PK\x01\x02') + 24);
  await expect(readTable('big.xlsx', archive)).rejects.toThrow('unpacks to 300 MB, and the limit is 250 MB');
  await expect(readTable('a.zip', Buffer.from(zipSync({ 'a.csv': new Uint8Array(9) })))).rejects.toThrow(
    'another kind of archive',
  );
  await expect(readTable('cut.xlsx', (await workbook({ Prices: PRICES })).subarray(0, 500))).rejects.toThrow(
    'cut.xlsx cannot be read as a workbook',
  );
  await expect(readTable('a.xls', Buffer.from('d0cf11e0a1b1', 'hex'))).rejects.toThrow('old or password-protected');
});

/** The workbook of `PRICES`, with more XML at the end of its sheet's rows. */
async function withRows(xml) {
  const parts = unzipSync(await workbook({ Prices: PRICES }));
  const sheet = Buffer.from(parts[SHEET]).toString().replace('</sheetData>', `${xml}</sheetData>`);
  return Buffer.from(zipSync({ ...parts, [SHEET]: Buffer.from(sheet) }));
}

test.each([
  ['a value in the last cell', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', '17,179,869,184 cells'],
  ['a row beyond any sheet', '<row r="900000000"/>', 'has a row 900,000,000, and the limit is 2,097,152'],
])('refuses a small workbook with %s', async (_, xml, message) => {
  await expect(readTable('small.xlsx', await withRows(xml))).rejects.toThrow(message);
});

test('refuses a workbook that unpacks to more than it declares', async () => {
  const archive = await withRows(' '.repeat(1e6));
  // In the archive's directory, an entry's unpacked size lies 22 bytes before its name.
  archive.writeUInt32LE(5000, archive.lastIndexOf(SHEET) - 22);
  await expect(readTable('small.xlsx', archive)).rejects.toThrow('unpacks to more than the 5,000 bytes it declares');
});

test('reads a workbook with formatted empty cells far away, and with text after its end', async () => {
  const archive = await withRows('<row r="20000"><c r="XFC20000" s="0"></c><c r="XFD20000" s="0"/></row>');
  const { rows } = await readTable('saved.xlsx', Buffer.concat([archive, Buffer.from('<html></html>')]));
  expect(rows.map(({ line }) => line)).toEqual([1, 3, 4, 5]);
});
