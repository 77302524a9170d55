/** Figures as a desk reads them: fixed decimals, thousands marks, a true minus sign, and never "−0". */

export const NO_FIGURE = '–';
const MAX_DECIMALS = 10;
const formats = new Map<number, Intl.NumberFormat>();

type Figure = number | null | undefined;

export function fixed(value: Figure, decimals: number): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) return NO_FIGURE;
  let format = formats.get(decimals);
  if (!format) {
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    format = new Intl.NumberFormat('en-US', { ...digits, signDisplay: 'negative' });
    formats.set(decimals, format);
  }
  return format.format(value).replace('-', '−');
}

export function signed(value: Figure, decimals: number): string {
  const text = fixed(value, decimals);
  return (value ?? 0) > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

const withPercent = (text: string) => (text === NO_FIGURE ? text : `${text}%`);
export const percent = (share: Figure, decimals = 1) => withPercent(fixed(share && share * 100, decimals));
export const signedPercent = (share: Figure, decimals = 1) => withPercent(signed(share && share * 100, decimals));

/** The decimals that give the largest of `values` this many digits, so that a column of them lines up. */
export function decimalsFor(values: Figure[], digits: number): number {
  const largest = values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  if (largest === 0 || !Number.isFinite(largest)) return Math.min(digits - 1, 2);
  return Math.min(Math.max(digits - 1 - Math.floor(Math.log10(largest)), 0), MAX_DECIMALS);
}

/** Where amounts stand close together, more digits than this do not fit. */
const MOST_WHOLE_DIGITS = 7;

/** The unit in which amounts up to `largest` fit: the currency, or thousands or millions of it. */
export function scaleFor(largest: number, currency: string): { size: number; unit: string } {
  if (largest < 10 ** MOST_WHOLE_DIGITS) return { size: 1, unit: currency };
  const inThousands = largest / 1e3 < 10 ** MOST_WHOLE_DIGITS;
  return inThousands ? { size: 1e3, unit: `${currency} thousands` } : { size: 1e6, unit: `${currency} millions` };
}

export const significant = (value: Figure, digits = 4) => fixed(value, decimalsFor([value], digits));

/** As many decimals as the number has, for terms of a trade such as a strike or a quantity. */
export const plain = (value: number) =>
  fixed(value, MAX_DECIMALS - 2)
    .replace(/0+$/, '')
    .replace(/\.$/, '');

/** An error estimate, to two digits. */
export function errorSize(value: number): string {
  return value !== 0 && value < 1e-5 ? value.toExponential(1).replace('-', '−') : significant(value, 2);
}

export const count = (n: number, noun: string) => `${fixed(n, 0)} ${noun}${n === 1 ? '' : 's'}`;

/** Reads a typed number. A comma may only mark thousands: "1,5" is refused, since it could mean 1.5 or 15. */
export function parseNumber(text: string): number | null {
  const typed = text.trim().replace(/−/g, '-');
  if (!/^[+-]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(typed)) return null;
  const value = Number(typed.replace(/,/g, ''));
  return Number.isFinite(value) ? value : null;
}

/** A stored number as the text of an input, without the noise that scaling to a percentage leaves. */
export const toInput = (value: number, scale = 1) => String(scale === 1 ? value : +(value * scale).toPrecision(14));
