/** A workbook's archive, held to the limits before its reader sees it: a small file can stand for a vast one. */
import { zipSync } from 'fflate';
import { fromBufferPromise, type Entry } from 'yauzl';
import { plain } from '../../common/numbers.ts';

/** Thirty years of 500 names unpack to about 150 MB. */
const MAX_UNPACKED_BYTES = 250e6;
/** The reader fills in every cell up to a sheet's last row and column, so one stray value can take gigabytes. */
const MAX_CELLS = 100e6;
/** Twice what Excel allows. */
const LAST_ROW = 2 ** 21;

const END_RECORD = { mark: 'PK\x05\x06', commentLengthAt: 20, length: 22 };
const LETTERS = 26;
const BEFORE_A = 'A'.charCodeAt(0) - 1;
/** A row's or a cell's opening tag: its name, its attributes, and the start of a closing tag that follows at once. */
const OPENING_TAG = /<(?:\w+:)?(row|c)(\s[^<>]*)>\s*(<\/)?/g;
const ADDRESS = /\sr\s*=\s*["']([^"'\d]*)([^"']*)/;

/** Web exports sometimes append their page to the file. */
function withoutTrailer(bytes: Buffer): Buffer {
  const at = bytes.lastIndexOf(END_RECORD.mark);
  if (at < 0 || at + END_RECORD.length > bytes.length) throw new Error('it is cut short');
  return bytes.subarray(0, at + END_RECORD.length + bytes.readUInt16LE(at + END_RECORD.commentLengthAt));
}

/** The XML parts by name. The sizes that the archive declares refuse it at once, but are not trusted. */
async function unpack(bytes: Buffer): Promise<Map<string, Buffer>> {
  const archive = await fromBufferPromise(withoutTrailer(bytes), { decodeStrings: false, validateEntrySizes: false });
  const entries: Entry[] = [];
  for await (const entry of archive.eachEntry()) entries.push(entry);
  const nameOf = (entry: Entry): string => entry.fileNameRaw.toString();
  if (!entries.some((entry) => nameOf(entry) === 'xl/workbook.xml')) {
    throw new Error('it is another kind of archive; save the table as XLSX or CSV');
  }
  const declared = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  if (declared > MAX_UNPACKED_BYTES) {
    throw new Error(`it unpacks to ${Math.ceil(declared / 1e6)} MB, and the limit is ${MAX_UNPACKED_BYTES / 1e6} MB`);
  }
  const parts = new Map<string, Buffer>();
  for (const entry of entries.filter((each) => /\.(xml|rels)$/.test(nameOf(each)))) {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (await archive.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > entry.uncompressedSize) {
        throw new Error(`${nameOf(entry)} unpacks to more than the ${plain(entry.uncompressedSize)} bytes it declares`);
      }
      chunks.push(chunk);
    }
    parts.set(nameOf(entry), Buffer.concat(chunks));
  }
  return parts;
}

/** The last row and the last column that hold a value. */
function extentOf(name: string, xml: string): { rows: number; columns: number } {
  let [rows, columns] = [0, 0];
  for (const [, tag, attributes, closing] of xml.matchAll(OPENING_TAG)) {
    const [, letters = '', digits = ''] = ADDRESS.exec(attributes) ?? [];
    const row = Number(digits);
    if (row > LAST_ROW) throw new Error(`${name} has a row ${plain(row)}, and the limit is ${plain(LAST_ROW)}`);
    if (tag === 'row' || attributes.endsWith('/') || closing) continue;
    let column = 0;
    for (let at = 0; at < letters.length; at++) column = LETTERS * column + letters.charCodeAt(at) - BEFORE_A;
    [rows, columns] = [Math.max(rows, row), Math.max(columns, column)];
  }
  return { rows, columns };
}

/** The workbook's XML, checked, in an archive that needs no inflating. Throws the reason for a refusal. */
export async function checkedArchive(bytes: Buffer): Promise<ArrayBuffer> {
  const parts = await unpack(bytes);
  let cells = 0;
  for (const [name, part] of parts) {
    // Only sheets: the chain of formulas lists cells too, but is not read.
    if (!part.includes('sheetData')) continue;
    const { rows, columns } = extentOf(name, part.toString('latin1'));
    cells += rows * columns;
    if (cells <= MAX_CELLS) continue;
    throw new Error(
      `${name} reaches row ${plain(rows)} and column ${plain(columns)}, which makes ${plain(cells)} cells, and the ` +
        `limit is ${plain(MAX_CELLS)}; delete what lies outside the table`,
    );
  }
  return zipSync(Object.fromEntries(parts), { level: 0 }).buffer;
}
