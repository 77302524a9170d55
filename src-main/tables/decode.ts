/** From a file's bytes to its text. */
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { quote } from '../../src-engine/index.ts';
import { problem, refusal } from '../validation.ts';
import { Ambiguity, badFile } from './options.ts';
import { decodeUnicode } from './unicode.ts';

/** Digits and separators read the same in every usual code page, so this one serves until a name depends on it. */
const WESTERN = 'windows-1252';
const MOST_CHOICES = 4;
const SAMPLE_BYTES = 20_000;

const OTHER_FORMATS = [
  ['\xd0\xcf\x11\xe0', 'an old or password-protected Excel workbook'],
  ['%PDF', 'a PDF document'],
];

export interface Decoded {
  text: string;
  /** Call with each name taken from the text. Asks for the code page if the name depends on it. */
  confirm: (name: string) => void;
}

function askCodePage(file: string, bytes: Buffer, name: string): Ambiguity {
  const raw = iconv.encode(name, WESTERN);
  const likely = analyse(bytes.subarray(0, SAMPLE_BYTES)).map((match) => match.name.toLowerCase());
  const readings = [WESTERN, ...likely, 'windows-1251', 'windows-1250']
    .filter((encoding) => iconv.encodingExists(encoding) && !/^(utf|ascii)/.test(encoding))
    .map((value) => ({ value, label: iconv.decode(raw, value) }));
  return new Ambiguity({
    option: 'encoding',
    message: `${file} is not in Unicode, so the name ${quote(name)} depends on its code page.`,
    choices: readings
      .filter(({ label }, index) => readings.findIndex((other) => other.label === label) === index)
      .slice(0, MOST_CHOICES),
  });
}

export function decode(file: string, bytes: Buffer, encoding?: string): Decoded {
  const format = OTHER_FORMATS.find(([magic]) => bytes.toString('latin1', 0, magic.length) === magic);
  if (format) throw badFile(file, `is ${format[1]}: save the table as CSV or XLSX.`);
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw refusal([problem('encoding', encoding, `must be a known code page, such as ${WESTERN}`)]);
  }
  const unicode = decodeUnicode(bytes);
  const text = unicode ?? iconv.decode(bytes, encoding ?? WESTERN);
  if (text.includes('\0')) throw badFile(file, 'is not text: save the table as CSV.');
  const confirm = (name: string): void => {
    if (unicode === undefined && !encoding && /\P{ASCII}/u.test(name)) throw askCodePage(file, bytes, name);
  };
  return { text, confirm };
}
