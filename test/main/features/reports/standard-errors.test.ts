/** Simulated Greeks are reported with the engine's standard errors, in tables of their own. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readCsv, readPdf, readXlsx } from '../../../support/reports.ts';
import { openTestService, option } from '../../../support/service.ts';
import { shares, shock, sourceFor } from '../risk/scenarios/support.ts';

const SIMULATED = option({ label: 'Simulated', quantity: -10, method: 'regression', accuracy: 'fast' });
const OTHERS = [option({ exercise: 'european' }), shares('BBB', 5)];

let service, source, errors;
const exported = async (format, from = source) =>
  Buffer.from((await service.call('reports.export', { source: from, format, charts: 0 })).base64, 'base64');

beforeAll(async () => {
  service = openTestService();
  source = await sourceFor(
    service,
    [SIMULATED, ...OTHERS],
    [{ name: 'Other name', shocks: [shock('spot', 'relative', 0.1, 'BBB')] }],
  );
  const { calibrationId, valuationDate } = source;
  errors = (await service.call('option.value', { calibrationId, valuationDate, terms: SIMULATED })).result.greekErrors;
});
afterAll(() => service.close());

test('the CSV file has them in desk units, above 0 for a short position, and for no other position', async () => {
  const csv = readCsv(await exported('csv'));
  const expected = {
    delta_cash_error: 1000 * errors.delta[0] * 100,
    gamma_error: 1000 * errors.gamma[0][0] * 100,
    vega_error: 10 * errors.vega[0],
    theta_error: (1000 * errors.theta) / 365,
    rho_error: 0.1 * errors.rho,
  };
  for (const [measure, figure] of Object.entries(expected)) {
    expect(figure, measure).toBeGreaterThan(0);
    expect(csv.figure({ table: 'standard_errors', measure }), measure).toBeCloseTo(figure, 8);
    expect(csv.figure({ table: 'scenario_standard_errors', scenario: 'Other name', measure })).toBeCloseTo(figure, 8);
  }
  const inShares = csv.figure({ table: 'leg_standard_errors', name: 'AAA', measure: 'delta_shares_error' });
  expect(inShares).toBeCloseTo(1000 * errors.delta[0], 8);
});

test('a workbook gains sheets at its end, and the others keep their places and their columns', async () => {
  const plain = await readXlsx(
    await exported('xlsx', { ...(await sourceFor(service, OTHERS)), scenarios: source.scenarios }),
  );
  const sheets = await readXlsx(await exported('xlsx'));
  const added = ['Standard errors', 'Standard errors by name', 'Scenario standard errors'];
  expect(Object.keys(sheets)).toEqual([...Object.keys(plain), ...added]);
  expect(Object.keys(sheets.Positions[0])).toEqual(Object.keys(plain.Positions[0]));
  expect(sheets['Standard errors'].at(-1)['Vega error (USD / vol pt)']).toBeCloseTo(10 * errors.vega[0], 8);
});

test('the PDF points to them on its first page, and prints them before the inputs', async () => {
  const pages = await readPdf(await exported('pdf'));
  expect(pages[0]).toContain('The Greeks of 1 position are simulated');
  expect(pages.join(' ')).toMatch(/One standard error.*Vega error.*The calibration before any shock/);
});
