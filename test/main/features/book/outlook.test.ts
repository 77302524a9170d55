/** What the service says of an option with no boundary today, on its own screen and in reports. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { exDateTests } from '../../../../src-main/features/book/valuation/ex-date.ts';
import { resolveOption } from '../../../../src-main/features/book/valuation/resolve.ts';
import { NamedMarket } from '../../../../src-main/features/market/calibrations/named-market.ts';
import { readCsv, readPdf, readXlsx } from '../../../support/reports.ts';
import { DATE, openTestService, option, testDraft, testMarket } from '../../../support/service.ts';
import { databaseOf, folderWith, RELEASES } from '../../platform/database/support.ts';
import { sourceFor } from '../risk/scenarios/support.ts';

const service = openTestService();
const onDiv = (changes) => option({ weights: { DIV: 1 }, strike: 60, expiry: '2025-07-02', ...changes });
const NEVER = option({ weights: { BBB: 1 }, right: 'call' });
let calibrationId;

beforeAll(async () => {
  ({ id: calibrationId } = await service.call('calibrations.save', { draft: testDraft() }));
});
afterAll(() => service.close());

const summaryOf = async (terms, valuationDate = DATE) =>
  (await service.call('option.value', { calibrationId, valuationDate, terms })).option;

test('a put waits for the ex-date, and is then exercised where a valuation on that day says', async () => {
  const { outlook, trigger, warnings } = await summaryOf(onDiv());
  expect([trigger, warnings]).toEqual([null, []]);
  expect(outlook.message).toBe(`Not before DIV goes ex on 2025-01-10; then below ${outlook.next.level.toFixed(1)}.`);
  const then = await summaryOf(onDiv(), '2025-01-10');
  expect(then.outlook).toBeNull();
  expect(outlook.next.level / then.trigger.level).toBeCloseTo(1, 2);
});

test.each([
  [onDiv({ right: 'call', expiry: '2025-02-03' }), /^Not until just before DIV goes ex on 2025-01-10; then above 6\d/],
  [onDiv({ exercise: ['2025-01-06', '2025-03-03'] }), /^Not before the exercise date of 2025-03-03; then below 5\d/],
  [NEVER, /^Not before the expiry, at any level\.$/],
])('the sentence fits the option: %#', async (terms, sentence) => {
  expect((await summaryOf(terms)).outlook.message).toMatch(sentence);
});

test('an ex-date before the next boundary costs no valuation of its own', () => {
  const call = resolveOption(onDiv({ right: 'call', strike: 50 }), new NamedMarket(testMarket()), DATE);
  const testsGiven = (boundary) => exDateTests(call, { boundary }).length;
  const next = (days, eve) => ({ next: { time: days / 365, eve } });
  const outlooks = [
    { next: null },
    next(8, true),
    next(7, false),
    next(8, false),
    next(9, true),
    { heldToExpiry: true },
  ];
  expect(outlooks.map(testsGiven)).toEqual([1, 1, 1, 0, 0, 0]);
});

test('a European option has nothing to wait for', async () => {
  expect((await summaryOf(onDiv({ exercise: 'european' }))).outlook).toBeNull();
});

test('every format of a report gives the next boundary', async () => {
  const source = await sourceFor(service, [onDiv({ label: 'Waits' }), { ...NEVER, label: 'Never' }, option()], []);
  const exported = async (format) =>
    Buffer.from((await service.call('reports.export', { source, format, charts: 0 })).base64, 'base64');
  const { next, message } = (await summaryOf(onDiv())).outlook;
  const csv = readCsv(await exported('csv'));
  expect(csv.figure({ table: 'next_boundaries', measure: 'next_level' })).toBe(next.level);
  expect(csv.find({ measure: 'next_date' })).toMatchObject({ position: 'Waits', text: '2025-01-10' });
  expect(csv.all({ measure: 'move_to_exercise' }).map(({ text }) => text)).toEqual(['not today', 'at expiry', '']);
  expect((await readXlsx(await exported('xlsx')))['Next boundaries']).toMatchObject([{ Exercise: message }]);
  expect((await readPdf(await exported('pdf'))).join()).toContain(message);
});

test.each(RELEASES)('a run that %s saved, with no outlook, is still reported', async (release) => {
  const old = openTestService(folderWith(databaseOf(release)));
  const [{ id: runId }] = await old.call('runs.list', {});
  const { base64 } = await old.call('reports.export', { source: { runId }, format: 'csv', charts: 0 });
  await old.close();
  const csv = readCsv(Buffer.from(base64, 'base64'));
  expect(csv.all({ measure: 'move_to_exercise' }).length).toBeGreaterThan(0);
  expect(csv.all({ table: 'next_boundaries' })).toEqual([]);
});
