/** From a file's bytes to its text. */
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { quote } from '../../../src-engine/index.ts';
import { problem, refusal } from '../validation.ts';
import { Ambiguity, badFile } from './options.ts';
import { decodeUnicode } from './unicode.ts';

/** Digits and separators read the same in every usual code page, so this one serves until a name depends on it. */
const WESTERN = 'windows-1252';
/** Offered after the likeliest. UTF-8 is for a file that is Unicode but for a stray byte. */
const USUAL = ['utf-8', 'windows-1251', 'windows-1250', 'gbk', 'shift_jis', 'euc-kr'];
const MOST_GUESSES = 2;
/** Fixed-width exports pad some cells with zero bytes. More than this share of them is not text. */
const MOST_ZERO_FRACTION = 0.02;
const SAMPLE_BYTES = 20_000;

const OTHER_FORMATS = [
  ['\xd0\xcf\x11\xe0', 'an old or password-protected Excel workbook'],
  ['%PDF', 'a PDF document'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['\x1f\x8b', 'a compressed archive'],
];

export interface Decoded {
  text: string;
  /** Call with each name taken from the text. Asks for the code page if the name depends on it. */
  confirm: (name: string) => void;
}

function askCodePage(file: string, bytes: Buffer, name: string): Ambiguity {
  const raw = iconv.encode(name, WESTERN);
  const likely = analyse(bytes.subarray(0, SAMPLE_BYTES))
    .map((match) => match.name.toLowerCase())
    .filter((encoding) => iconv.encodingExists(encoding) && !/^(utf|ascii)/.test(encoding));
  const readings = [WESTERN, ...likely.slice(0, MOST_GUESSES), ...USUAL]
    .map((value) => ({ value, label: iconv.decode(raw, value) }))
    .filter(({ value, label }) => value === WESTERN || !/[\ufffd\p{Cc}]/u.test(label));
  return new Ambiguity({
    option: 'encoding',
    message: `${file} is not in Unicode, so the name ${quote(name)} depends on its code page.`,
    choices: readings.filter(({ label }, index) => readings.findIndex((other) => other.label === label) === index),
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
  if (text.slice(0, SAMPLE_BYTES).split('\0').length > MOST_ZERO_FRACTION * Math.min(text.length, SAMPLE_BYTES) + 1) {
    throw badFile(file, 'is not text: save the table as CSV or XLSX.');
  }
  const confirm = (name: string): void => {
    if (unicode === undefined && !encoding && /\P{ASCII}/u.test(name)) throw askCodePage(file, bytes, name);
  };
  return { text: text.replaceAll('\0', ''), confirm };
}
