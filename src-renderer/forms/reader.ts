/** Turns what was typed into the service's input, noting each field that cannot be read. */
import { isDate } from '../../src-main/common/dates.ts';
import { parseNumber, toDigits, toInput } from '../../src-main/common/numbers.ts';

/** A number in a form. Until it is edited it keeps its full precision, however few digits are shown. */
export interface Entry {
  text: string;
  original?: { text: string; value: number };
}

export const PERCENT = 100;
/** A number with more digits than this came from a fit, not from a keyboard, and is shown rounded. */
const TYPED_DIGITS = 6;

export function entryOf(value: number, decimals: number, scale = 1): Entry {
  const scaled = Number(toInput(value, scale));
  const wasTyped = toDigits(scaled, TYPED_DIGITS) === scaled;
  const rounded = scaled.toFixed(decimals);
  const text = wasTyped && Number(rounded) !== scaled ? String(scaled) : rounded;
  return { text, original: { text, value } };
}

export interface Slip {
  field: string;
  hint: string;
  /** An empty field is not pointed out until the form is submitted. */
  blank: boolean;
}

export function createReader() {
  const slips: Slip[] = [];

  function note(field: string, text: string, hint: string) {
    const blank = text.trim() === '';
    slips.push({ field, blank, hint: blank ? 'Required' : hint });
  }

  function number(field: string, text: string, scale = 1): number {
    const value = parseNumber(scale === PERCENT ? text.replace(/%\s*$/, '') : text);
    if (value === null) note(field, text, text.includes(',') ? 'Use a point for decimals' : 'Must be a number');
    return value === null ? NaN : Number(toInput(value, 1 / scale));
  }

  return {
    slips,
    number,
    missing: (field: string, hint: string) => slips.push({ field, hint, blank: true }),
    entry: (field: string, { text, original }: Entry, scale = 1) =>
      original?.text === text ? original.value : number(field, text, scale),
    date(field: string, text: string): string {
      if (!isDate(text)) note(field, text, 'Must be a date');
      return text;
    },
    text(field: string, text: string): string {
      if (text.trim() === '') note(field, text, '');
      return text.trim();
    },
  };
}

export type Reader = ReturnType<typeof createReader>;
