/**
 * A rate curve from yields. The forward rate is constant from one maturity to the next, and each is solved in
 * turn so that its instrument's payments cₖ, discounted by exp(−∫f), add up to its price. Times are Actual/365.
 */
import { addDays, addMonths, DAYS_PER_YEAR, daysBetween, yearsBetween, type IsoDate } from '../../../common/dates.ts';
import { toDigits } from '../../../common/numbers.ts';
import { Unfit } from '../reading/unfit.ts';

/** The engine's range of rates. */
const FORWARDS = { low: -1, high: 2 };
/** Halving that range this often leaves only rounding. */
const HALVINGS = 60;
const COUPON_MONTHS = 6;
const DISCOUNT_YEAR_DAYS = 360;
const DAYS_PER_MONTH = DAYS_PER_YEAR / 12;

export interface Tenor {
  label: string;
  /** A par yield; a continuously compounded zero rate; a bill's coupon-equivalent or bank discount rate; or a deposit's. */
  basis: 'par' | 'zero' | 'coupon-equivalent' | 'discount' | 'overnight';
  /** A night is one of `yearDays` in the rate's day count. */
  length: { months: number } | { weeks: number } | { yearDays: number };
}

export interface Quote extends Tenor {
  quoted: number;
}

interface Instrument {
  price: number;
  payments: { date: IsoDate; amount: number }[];
}

export interface CurveStep {
  until: IsoDate;
  value: number;
}

export function maturityOf(start: IsoDate, { length }: Tenor): IsoDate {
  if ('yearDays' in length) return addDays(start, 1);
  if ('weeks' in length) return addDays(start, 7 * length.weeks);
  return addDays(addMonths(start, Math.floor(length.months)), Math.round((length.months % 1) * DAYS_PER_MONTH));
}

/** Of 1 at maturity. A bill earns simple interest, compounded once at half a year if it runs longer. */
function singlePaymentPrice(start: IsoDate, maturity: IsoDate, { basis, quoted, length }: Quote): number {
  if ('yearDays' in length) return 1 / (1 + quoted / length.yearDays);
  if (basis === 'discount') return 1 - (quoted * daysBetween(start, maturity)) / DISCOUNT_YEAR_DAYS;
  const years = yearsBetween(start, maturity);
  if (basis === 'zero') return Math.exp(-quoted * years);
  return 1 / ((1 + quoted * Math.min(years, 0.5)) * (1 + quoted * Math.max(years - 0.5, 0)));
}

/** From six months on, a par yield is the coupon of a bond that pays twice a year and is worth its face. */
function instrumentOf(start: IsoDate, quote: Quote): Instrument {
  const maturity = maturityOf(start, quote);
  const coupons = quote.basis === 'par' && 'months' in quote.length ? quote.length.months / COUPON_MONTHS : 0;
  if (coupons === 0 || !Number.isInteger(coupons)) {
    return { price: singlePaymentPrice(start, maturity, quote), payments: [{ date: maturity, amount: 1 }] };
  }
  const payments = Array.from({ length: coupons }, (_, k) => ({
    date: addMonths(start, COUPON_MONTHS * (k + 1)),
    amount: quote.quoted / 2 + Number(k === coupons - 1),
  }));
  return { price: 1, payments };
}

/** ∫f from `start` to a date on the curve. */
function accrued(start: IsoDate, curve: CurveStep[], date: IsoDate): number {
  return curve.reduce((total, { until, value }, k) => {
    const years = yearsBetween(k === 0 ? start : curve[k - 1].until, until < date ? until : date);
    return total + value * Math.max(years, 0);
  }, 0);
}

function excessValue(start: IsoDate, curve: CurveStep[], { price, payments }: Instrument): number {
  return payments.reduce((total, { date, amount }) => total + amount * Math.exp(-accrued(start, curve, date)), -price);
}

/** `quotes` mature in order. The error is per 100 of face. */
export function bootstrap(start: IsoDate, quotes: Quote[]): { curve: CurveStep[]; zeroRates: number[]; error: number } {
  const curve: CurveStep[] = [];
  let error = 0;
  for (const quote of quotes) {
    const [instrument, until] = [instrumentOf(start, quote), maturityOf(start, quote)];
    const excessAt = (value: number): number => excessValue(start, [...curve, { until, value }], instrument);
    let { low, high } = FORWARDS;
    if (!(excessAt(low) > 0 && excessAt(high) < 0)) {
      const percent = toDigits(100 * quote.quoted, 6);
      throw new Unfit(
        `The ${quote.label} yield, ${percent}%, does not fit with the shorter ones: no rate curve gives both.`,
      );
    }
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      [low, high] = excessAt(middle) > 0 ? [middle, high] : [low, middle];
    }
    error = Math.max(error, 100 * Math.abs(excessAt(low)));
    curve.push({ until, value: low });
  }
  return {
    curve,
    zeroRates: curve.map(({ until }) => accrued(start, curve, until) / yearsBetween(start, until)),
    error,
  };
}
