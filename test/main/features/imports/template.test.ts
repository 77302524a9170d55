import { parse } from 'csv-parse/sync';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { positionTerms } from '../../../../src-main/features/book/positions/terms.ts';
import { examples } from '../../../../src-main/features/imports/template/examples.ts';
import { writeTemplate } from '../../../../src-main/features/imports/template/write.ts';
import { read, sampleText } from './support.ts';

const AWKWARD = [
  '=1+1',
  '@SUM(A1)',
  '-2',
  '+x',
  "'tis",
  "it's'",
  "'",
  '"x"',
  '="007"',
  '007',
  '1E5',
  'MAR1',
  'TRUE',
  'NA',
  'a;b|c,d',
  'x\u200fy',
  '日本',
  '<b>&amp;',
];
const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ minLength: 1, unit: 'grapheme-ascii' }),
  fc.string({ minLength: 1, maxLength: 5, unit: 'grapheme' }),
);
const number = fc
  .oneof(
    fc.integer({ min: -5000, max: 5000 }).map((n) => n / 1000),
    fc.double({ min: -1e12, max: 1e12, noNaN: true }),
  )
  .map((n) => n + 0);
const day = fc
  .date({ min: new Date('2026-01-01'), max: new Date('2040-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 10));
const option = fc.record({
  kind: fc.constant('option'),
  payoff: fc.constantFrom('basket', 'min', 'max'),
  right: fc.constantFrom('put', 'call'),
  strike: number,
  legs: fc.array(fc.record({ name: text, weight: number }), { minLength: 1, maxLength: 6 }),
  expiry: day,
  exercise: fc.oneof(fc.constantFrom('american', 'european'), fc.array(day, { minLength: 1, maxLength: 3 })),
  quantity: number,
  multiplier: number.map(Math.abs),
  method: fc.constantFrom('auto', 'integral', 'front-fixed', 'layer', 'projection', 'obstacle', 'regression'),
  accuracy: fc.constantFrom('fast', 'standard', 'high'),
});
const shares = fc.record({ kind: fc.constant('shares'), name: text, quantity: number });
const terms = fc
  .tuple(fc.oneof(option, shares), fc.option(text))
  .map(([held, label]) => positionTerms.safeParse({ ...held, ...(label?.trim() && { label }) }).data)
  .filter(Boolean);
const position = fc.record({ terms, account: fc.constantFrom(undefined, '000123', 'Roth ...222') });

test.each([
  ['csv', 100],
  ['xlsx', 15],
])('any book that can be booked comes back from %s exactly', async (format, numRuns) => {
  const roundTrip = fc.asyncProperty(fc.array(position, { minLength: 1, maxLength: 8 }), async (positions) => {
    const { holdings, leftOut } = await read(await writeTemplate({ positions, currency: 'EUR', format }));
    expect(leftOut).toEqual([]);
    expect(holdings.map(({ terms, account }) => ({ terms, account }))).toEqual(positions);
    expect(holdings[0].currency).toBe('EUR');
  });
  await fc.assert(roundTrip, { seed: 1, numRuns });
});

test('in a CSV file, no text of the user’s can pass for a formula, a number or a date', async () => {
  const labels = ['=1+1', '@SUM(A1)', '-2', '+x', '007', 'MAR1', 'TRUE'];
  const positions = [...labels, 'Plain'].map((label) => ({
    terms: { kind: 'shares', label, name: 'OAK', quantity: -5 },
  }));
  const rows = parse(await writeTemplate({ positions, format: 'csv' }), { bom: true, columns: true });
  expect(rows.map((row) => row.Label)).toEqual([...labels.map((label) => `'${label}`), 'Plain']);
  expect(rows[0].Quantity).toBe('-5');
});

test('no formula appears in a CSV file whichever separator is assumed, and the text reads back', async () => {
  const labels = ['a;=1+1;b', 'a|@SUM(A1)', 'a; +1', 'a;"=1', "a;'=1", "=a;''-1;=2'", 'a;b'];
  const positions = labels.map((label) => ({
    terms: { kind: 'shares', label, name: 'OAK', quantity: 5 },
    account: label,
  }));
  const text = (await writeTemplate({ positions, format: 'csv' })).toString();
  expect(text.split(/[;|\t\n]/).filter((cell) => /^[ "]*[=+\-@]/.test(cell))).toEqual([]);
  for (const format of ['csv', 'xlsx']) {
    const { holdings } = await read(await writeTemplate({ positions, format }));
    expect(holdings).toMatchObject(positions);
  }
});

test('the blank template’s examples can be imported', async () => {
  const positions = examples('2027-01-04').map((each) => ({ terms: each }));
  expect((await read(await writeTemplate({ positions, format: 'xlsx' }))).holdings).toMatchObject(positions);
});

test('a basket is read from its rows in any order', async () => {
  const [header, ...rows] = sampleText('template').trim().split('\n');
  const { holdings } = await read([header, ...[5, 2, 0, 4, 1, 3].map((index) => rows[index])].join('\n'));
  expect(holdings.map((holding) => holding.terms)).toMatchObject([
    { payoff: 'min', exercise: ['2027-06-18', '2027-09-17'], multiplier: 10, method: 'obstacle', accuracy: 'high' },
    {
      label: 'Protection à trois',
      quantity: -10,
      legs: [
        { name: 'ELM', weight: 0.3 },
        { name: 'OAK', weight: 0.5 },
        { name: 'FIR', weight: 0.25 },
      ],
    },
    { kind: 'shares', name: 'OAK', quantity: 1200 },
  ]);
});

test('a hand-typed file needs few columns, and a misspelt one is pointed out', async () => {
  const lines = [
    'Name,Weight,Quantity,Right,Strike,Expiry,Multipler',
    'OAK,,-2,P,50,2027-12-17,10',
    'OAK,1,3,call,0,2027-12-17',
    'ELM,-1',
    'FIR,,100',
  ];
  const { holdings, warnings } = await read(lines.join('\n'));
  expect(holdings.map((holding) => holding.terms)).toMatchObject([
    { right: 'put', exercise: 'american', multiplier: 100, legs: [{ name: 'OAK', weight: 1 }] },
    { strike: 0, legs: [{ name: 'OAK' }, { name: 'ELM', weight: -1 }] },
    { kind: 'shares', quantity: 100 },
  ]);
  expect(warnings).toEqual([expect.stringContaining('"Multipler"')]);
});

test.each([
  ['ELM,0.3', 'ELM,', /Weight is missing\. All 3 of its rows/],
  ['ELM,0.3', 'oak,0.3', /Name is "oak": it must not be listed twice/],
  ['ELM,0.3,,,', 'ELM,0.3,,,90', /Strike is "90": it differs from "97.5"/],
  ['american,,', 'american,2027-06-18,', /Exercise dates is "2027-06-18"/],
  ['basket,put', 'average,put', /Payoff is "average"/],
  ['100,auto', '100,magic', /Method is "magic"/],
])('with %s changed to %s the whole basket is left out', async (from, to, reason) => {
  const { holdings, leftOut } = await read(sampleText('template').replace(from, to));
  expect(holdings.map(({ line }) => line)).toEqual([2, 6]);
  expect(leftOut).toMatchObject([{ line: 3, kind: 'bad', reason: expect.stringMatching(reason) }]);
});
