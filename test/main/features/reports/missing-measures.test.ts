/** A run saved before a measure was added lacks it. Vega stands in for such a measure. */
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { saveRun } from '../../../../src-main/features/risk/scenarios/run-storage.ts';
import { temporaryFolder } from '../../../support/app.ts';
import { readCsv, readPdf, readXlsx } from '../../../support/reports.ts';
import { openTestService, option } from '../../../support/service.ts';
import { shares, shock, sourceFor } from '../risk/scenarios/support.ts';

const NOTICE = 'Figures are missing for Vega';

let service, source;
const exported = async (format) =>
  Buffer.from((await service.call('reports.export', { source, format, charts: 0 })).base64, 'base64');

beforeAll(async () => {
  const folder = temporaryFolder();
  service = openTestService(folder);
  const scenarios = [{ name: 'Up', shocks: [shock('spot', 'relative', 0.1)] }];
  const request = await sourceFor(service, [option({ exercise: 'european' }), shares('BBB', 5)], scenarios);
  const { id } = await service.call('runs.save', { name: 'Whole', request });
  const { inputs, comparison } = await service.call('runs.get', { id });
  const older = JSON.parse(JSON.stringify(comparison, (key, value) => (key === 'vega' ? undefined : value)));
  const db = new Database(join(folder, 'frontfix.db'));
  source = { runId: saveRun(db, 'Older', inputs, older).id };
  db.close();
});
afterAll(() => service.close());

test('the CSV file has no figure for it, and says so', async () => {
  const csv = readCsv(await exported('csv'));
  expect(csv.all({ measure: 'vega' }).map(({ table, value }) => [table, value])).toEqual([['totals', '']]);
  expect(csv.find({ measure: 'notice' }).text).toContain(NOTICE);
  expect(csv.figure({ table: 'totals', measure: 'gamma' })).toBeGreaterThan(0);
});

test('the workbook leaves its cells and totals empty', async () => {
  const sheets = await readXlsx(await exported('xlsx'));
  for (const sheet of ['Positions', 'Greeks by underlying', 'Scenarios', 'Scenario positions']) {
    expect(new Set(sheets[sheet].map((row) => row['Vega (USD / vol pt)'])), sheet).toEqual(new Set([null]));
  }
});

test('the PDF has a dash for its total', async () => {
  const pages = await readPdf(await exported('pdf'));
  expect(pages[0]).toContain('Vega – USD / vol pt');
  expect(pages[0]).toContain(NOTICE);
  expect(pages.join(' ')).not.toContain('NaN');
});
