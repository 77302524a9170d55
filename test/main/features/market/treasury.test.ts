import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { value } from '../../../../src-engine/index.ts';
import { curveOn } from '../../../../src-main/features/market/calibrations/curves.ts';
import { ROOT } from '../../../support/app.ts';
import { preview } from './support.ts';

const HEADER = 'Date,"1 Mo","1.5 Month","3 Mo","6 Mo","1 Yr","2 Yr","5 Yr","10 Yr","30 Yr"';
const ROWS = ['03/14/2025,4.4,4.38,4.3,4.25,4.1,4,4.1,4.3,4.6', '03/13/2025,3.4,3.38,3.3,3.25,3.1,3,3.1,3.3,3.6'];
const PAR = [HEADER, ...ROWS].join('\n');
const years = (from, to) => (new Date(to) - Date.parse(from)) / 864e5 / 365;

/** What the engine itself pays today for 1 at a time: a put so deep that it is a bond. */
function discount({ asOf, rate }, date) {
  const contract = {
    payoff: 'basket',
    right: 'put',
    strike: 1,
    weights: [1],
    expiry: years(asOf, date),
    exercise: 'european',
  };
  return value({ contract, market: { rate: curveOn(asOf, rate), assets: [{ spot: 1e-14, vol: 0 }] } }).price;
}

function expectParBonds(fit) {
  const [year, month, day] = fit.asOf.split('-').map(Number);
  for (const { tenor, maturity, quoted } of fit.tenors) {
    const coupons = tenor.includes('Yr') ? 2 * parseInt(tenor) : Number(tenor === '6 Mo');
    const dates = Array.from({ length: coupons }, (_, k) => Date.UTC(year, month + 5 + 6 * k, day));
    const interest = coupons === 0 ? quoted * years(fit.asOf, maturity) : 0;
    const price = dates.reduce(
      (sum, date) => sum + (quoted / 2) * discount(fit, date),
      (1 + interest) * discount(fit, maturity),
    );
    expect(price, tenor).toBeCloseTo(1, 10);
  }
}

test('the engine reprices the latest day’s bills and par bonds on the curve', async () => {
  const { fit } = await preview(PAR);
  expect(fit).toMatchObject({ kind: 'par-curve', asOf: '2025-03-14', assets: [], warnings: [] });
  expect(fit.tenors.slice(0, 2)).toMatchObject([
    { maturity: '2025-04-14' },
    { maturity: '2025-04-29', quoted: expect.closeTo(0.0438, 12) },
  ]);
  expectParBonds(fit);
});

test('a flat par curve is a flat rate, compounded twice a year', async () => {
  const { fit } = await preview('Date,1 Yr,2 Yr,10 Yr,30 Yr\n2025-01-15,6,6,6,6');
  for (const { zeroRate } of fit.tenors) expect(Math.abs(zeroRate - 2 * Math.log(1.03))).toBeLessThan(1e-4);
});

test('takes the last curve by the day of the spots, and warns if it is far from that day', async () => {
  expect((await preview(PAR, { spotDate: '2025-03-13' })).fit).toMatchObject({ date: '2025-03-13', warnings: [] });
  const { fit } = await preview(PAR, { spotDate: '2025-06-16' });
  expect(fit).toMatchObject({
    asOf: '2025-06-16',
    date: '2025-03-14',
    warnings: [expect.stringContaining('94 days before')],
  });
  expectParBonds(fit);
  expect((await preview(PAR, { spotDate: '2024-03-13' })).fit.warnings[0]).toContain('365 days after');
});

test.each([
  ['semicolons and decimal commas', PAR.replaceAll(',', ';').replace(/(?<=;\d)\./g, ',')],
  ['percent signs', [HEADER, ...ROWS.map((row) => row.replace(/,[\d.]+/g, '$&%'))].join('\n')],
  [
    'the oldest first, under a title',
    ['Daily Treasury Par Yield Curve Rates', HEADER, ...ROWS.toReversed()].join('\n'),
  ],
  [
    'the web page’s empty columns',
    [`${HEADER},8 WEEKS BANK DISCOUNT,30 YR`, ...ROWS.map((row) => `${row},N/A,N/A`)].join('\n'),
  ],
])('reads the same curve with %s', async (_, text) => {
  expect((await preview(text)).fit.rate).toEqual((await preview(PAR)).fit.rate);
});

test('asks whether small yields are percentages', async () => {
  const text = 'DATE,DGS3MO,DGS1\n2021-05-14,0.02,0.05';
  expect((await preview(text)).question).toMatchObject({ option: 'units', message: expect.stringContaining('line 2') });
  const lastQuoted = async (units) => (await preview(text, { options: { units } })).fit.tenors[1].quoted;
  expect([await lastQuoted('percent'), await lastQuoted('decimal')]).toEqual([0.0005, 0.05]);
});

test('a slip in a yield is reported with its line, and the curve does without it', async () => {
  const { fit, badRows } = await preview(PAR.replace('4.25', '425'));
  expect(badRows).toMatchObject([{ line: 2, message: expect.stringContaining('6 Mo is "425"') }]);
  expect(fit.warnings).toEqual(['There is no yield of 2025-03-14 for 6 Mo: the curve does without.']);
});

test.each([
  ['Date,5 YR,10 YR,30 YR\n2025-03-14,1.5,2,2.3', /real and long-term rates/],
  [`${PAR}\n${ROWS[1].replace('03/13', '03/14')}`, /two different curves for 2025-03-14/],
  ['Date,1 Yr,10 Yr,30 Yr\n2025-03-14,1,1,19', /30 Yr yield, 19%, does not fit/],
])('makes no curve of what is none (%#)', async (text, reason) => {
  expect((await preview(text)).reason).toMatch(reason);
});

/** The two columns of one bill are two ways to quote one price, each to a hundredth of a percent. */
async function expectBills(text) {
  const { fit } = await preview(text);
  expect(fit).toMatchObject({
    kind: 'bill-rates',
    warnings: [expect.stringContaining('bill rates, not the par yield curve')],
  });
  const fromDiscounts = (await preview(text.replaceAll('COUPON EQUIVALENT', 'OTHER'))).fit;
  expect(fromDiscounts.tenors[0].quoted).toBeLessThan(fit.tenors[0].quoted);
  fit.tenors.forEach(({ zeroRate }, k) =>
    expect(Math.abs(zeroRate - fromDiscounts.tenors[k].zeroRate)).toBeLessThan(1.5e-4),
  );
}

test('bill rates are known for what they are', async () => {
  const headings = [13, 52].flatMap((weeks) => [`${weeks} WEEKS BANK DISCOUNT`, `${weeks} WEEKS COUPON EQUIVALENT`]);
  await expectBills(`Date,${headings}\n03/14/2025,5.00,5.13,4.00,4.18`);
});

const MARKET_FILES = join(ROOT, '../shared/market-files');

describe.skipIf(!existsSync(MARKET_FILES))('real files', () => {
  const read = (name) => readFileSync(join(MARKET_FILES, name), 'utf8');

  test.each([
    ['treasury_par_2023.csv', '2023-12-08', 13],
    ['treasury_par_2026_resaved.csv', '2026-08-21', 14],
  ])('%s reprices its bonds', async (name, date, count) => {
    const { fit } = await preview(read(name));
    expect([fit.date, fit.tenors.length, fit.warnings]).toEqual([date, count, []]);
    expectParBonds(fit);
  });

  test('the bill file’s two bases agree', () => expectBills(read('treasury_BILL_rates_not_par_2024.csv')));
});
