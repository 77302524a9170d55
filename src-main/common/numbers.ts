/** Figures as a desk reads them: fixed decimals, thousands marks, a true minus sign, and never "−0". */

export const NO_FIGURE = '–';
const MAX_DECIMALS = 10;
/** A smaller error is written with an exponent. */
export const SMALLEST_PLAIN_ERROR = 1e-5;

type Figure = number | null | undefined;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const withMinus = (text: string): string => text.replaceAll('-', '−');

/** Gives a writer of figures. `optionsFor` is asked once for each count of digits, as a format is slow to make. */
export function figureWriter(optionsFor: (digits: number) => Intl.NumberFormatOptions, usualDigits = 0) {
  const formats = new Map<number, Intl.NumberFormat>();
  return (value: Figure, digits = usualDigits): string => {
    if (typeof value !== 'number' || !Number.isFinite(value)) return NO_FIGURE;
    let format = formats.get(digits);
    if (!format) {
      format = new Intl.NumberFormat('en-US', { signDisplay: 'negative', ...optionsFor(digits) });
      formats.set(digits, format);
    }
    return withMinus(format.format(value));
  };
}

const places = (decimals: number) => ({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });

export const fixed = figureWriter(places);
export const signed = figureWriter((decimals) => ({ ...places(decimals), signDisplay: 'exceptZero' }));
export const percent = figureWriter((decimals) => ({ ...places(decimals), style: 'percent' }), 1);
export const signedPercent = figureWriter(
  (decimals) => ({ ...places(decimals), style: 'percent', signDisplay: 'exceptZero' }),
  1,
);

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
export const plain: (value: number) => string = figureWriter(() => ({ maximumFractionDigits: 8 }));

const twoDigits = figureWriter(() => ({ minimumSignificantDigits: 2, maximumSignificantDigits: 2 }));

/** An error estimate, to two digits. */
export function errorSize(value: number): string {
  if (value === 0) return '0';
  return value < SMALLEST_PLAIN_ERROR ? withMinus(value.toExponential(1)) : twoDigits(value);
}

/** Without the noise that arithmetic leaves past so many significant digits. */
export const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** Reads a typed number. A comma may only mark thousands: "1,5" is refused, since it could mean 1.5 or 15. */
export function parseNumber(text: string): number | null {
  const typed = text.trim().replace(/−/g, '-');
  if (!/^[+-]?(([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(typed)) return null;
  const value = Number(typed.replace(/,/g, ''));
  return Number.isFinite(value) ? value : null;
}

/** A stored number as the text of an input, without the noise that scaling to a percentage leaves. */
export const toInput = (value: number, scale = 1) => String(scale === 1 ? value : toDigits(value * scale, 14));
