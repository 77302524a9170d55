/** What the heading or the publisher's code of a series of interest rates says: its tenor, and how it compounds. */
import type { Tenor } from './bootstrap.ts';

export interface RateSeries extends Omit<Tenor, 'label'> {
  /** In place of a heading that is a long code. */
  label?: string;
  /** Unknown for a plain tenor. */
  currency?: string;
  /** Whether its publisher's figures are percentages, however small. */
  inPercent?: boolean;
}

/** "1 Mo", "1.5 Month", "13 WEEKS BANK DISCOUNT", and the codes BC_3MONTH, CMT_3M and DGS3MO. */
const TENOR =
  /^(bc |cmt ?|dgs)?(\d+(?: \d)?) ?(?:(m|mos?|months?)|(y|yrs?|years?)|w|wks?|weeks?)(?: (bank discount|coupon equivalent))?$/;
/** The Federal Reserve's codes for whole years have no unit: DGS10. */
const YEARS_CODE = /^dgs(\d+)$/;
/** H.15's daily constant maturities: RIFLGFCM03_N.B is three months, and RIFLGFCY01_N.B a year. */
const H15_PAR = /(?:^| )riflgfc([my])(\d\d) n b$/;
/** FRED's and H.15's codes for bills in the secondary market, which are quoted at a bank discount. */
const BILLS = [
  { code: /^dtb4wk$|rifsgfsw04 n b$/, weeks: 4 },
  { code: /^dtb3$|rifsgfsm03 n b$/, weeks: 13 },
  { code: /^dtb6$|rifsgfsm06 n b$/, weeks: 26 },
  { code: /^dtb1yr$|rifsgfsy01 n b$/, weeks: 52 },
];
/** The ECB's key for a spot rate, which is continuously compounded: YC.B.U2.EUR.4F.G_N_A.SV_C_YM.SR_1Y6M. */
const ECB_SPOT = /\bsv c ym sr (?=\d)(?:(\d+)y)?(?:(\d+)m)?$/;
/** The Federal Reserve's fitted zero-coupon yields, which are too. */
const FED_ZERO = /^sveny(\d\d)$/;
/** Of two in one file, the earlier here is used. */
const OVERNIGHT = [
  { code: /^sofr$/, label: 'SOFR', currency: 'USD', yearDays: 360 },
  { code: /^(effr|dff)$|rifspff n [bd]$/, label: 'EFFR', currency: 'USD', yearDays: 360 },
  { code: /^(estr|ecbestrvolwgttrmdmnrt)$|eu000a2x2a25 wt$/, label: '€STR', currency: 'EUR', yearDays: 360 },
  { code: /^(sonia|iudsoia)$/, label: 'SONIA', currency: 'GBP', yearDays: 365 },
];
/** Real yields, spreads, averages, forward rates, and what banks and companies pay. */
const OTHER_RATE = new RegExp(
  [
    '^(dfii\\d+|t\\d+y(ie|ifr|ff|\\d+[my])|w?gs\\d+(m|mo|yr)?|tb\\d+ms|fedfunds|dprime|daaa|dbaa|iorb|obfr|[tb]gcr)$',
    '^(sofr(\\d+|\\d+dayavg|ai|index|vol)|mortgage\\d+us|baml\\w+(ey|oas))$',
    '(^| )rif[ls]\\w+ (\\w+ )?n [a-z]+$',
    '\\bsv c ym ',
  ].join('|'),
);
const LONGEST_TENOR_MONTHS = 600;
const WEEKS_PER_MONTH = 52 / 12;

export function monthsOf({ length }: Pick<Tenor, 'length'>): number {
  return 'months' in length ? length.months : 'weeks' in length ? length.weeks / WEEKS_PER_MONTH : 0;
}

function published(basis: Tenor['basis'], months: number, currency: string): RateSeries {
  const label = months % 12 === 0 ? `${months / 12} Yr` : `${months} Mo`;
  return { basis, length: { months }, label, currency, inPercent: true };
}

function termSeries(heading: string): RateSeries | undefined {
  const [h15, ecb, fed] = [H15_PAR, ECB_SPOT, FED_ZERO].map((code) => code.exec(heading));
  if (h15) return published('par', Number(h15[2]) * (h15[1] === 'y' ? 12 : 1), 'USD');
  if (ecb) return published('zero', 12 * Number(ecb.at(1) ?? 0) + Number(ecb.at(2) ?? 0), 'EUR');
  if (fed) return published('zero', 12 * Number(fed[1]), 'USD');
  const weeks = BILLS.find(({ code }) => code.test(heading))?.weeks;
  if (weeks) return { basis: 'discount', length: { weeks }, label: `${weeks} Wk`, currency: 'USD', inPercent: true };
  const match = TENOR.exec(heading.replace(YEARS_CODE, 'dgs$1 yr'));
  if (!match) return undefined;
  const [count, months, years, bill] = [Number(match[2].replace(' ', '.')), match.at(3), match.at(4), match.at(5)];
  const length = months ? { months: count } : years ? { months: 12 * count } : { weeks: count };
  const basis = !bill ? 'par' : bill === 'bank discount' ? 'discount' : 'coupon-equivalent';
  return { basis, length, currency: (match.at(1) ?? bill) ? 'USD' : undefined };
}

/** `heading` is as `words`. Undefined if it names no series that a curve can be made of. */
export function rateSeriesOf(heading: string): RateSeries | undefined {
  const overnight = OVERNIGHT.find(({ code }) => code.test(heading));
  if (overnight) {
    const { label, currency, yearDays } = overnight;
    return { basis: 'overnight', length: { yearDays }, label, currency };
  }
  const series = termSeries(heading);
  return series && monthsOf(series) > 0 && monthsOf(series) <= LONGEST_TENOR_MONTHS ? series : undefined;
}

export const overnightRank = (label: string): number => OVERNIGHT.findIndex((each) => each.label === label);

/** Whether it names interest rates of any kind. */
export function isRateHeading(heading: string): boolean {
  return rateSeriesOf(heading) !== undefined || OTHER_RATE.test(heading);
}
