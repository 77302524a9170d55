import { linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { writeWhole } from '../../../../src-main/hosts/write-file.ts';
import { runFrontfix, temporaryFolder } from '../../../support/app.ts';
import { readCsv } from '../../../support/reports.ts';
import { bookAll, openTestService, option, testDraft } from '../../../support/service.ts';
import { blackScholes, shares } from '../risk/scenarios/support.ts';

const [dataDir, folder] = [temporaryFolder(), temporaryFolder()];
const out = join(folder, 'report.CSV');
const report = (...args) => runFrontfix(['report', '--data-dir', dataDir, '--workers', '1', ...args]);
const DESK = ['--portfolio', 'desk', '--out', out];
const priceIn = (csv, cells) => csv.figure({ table: 'positions', position: 'Put', measure: 'price', ...cells });

beforeAll(async () => {
  const service = openTestService(dataDir);
  const positions = [option({ label: 'Put', exercise: 'european' }), shares('GONE', 1)];
  await service.call('settings.update', await bookAll(service, 'Desk', positions));
  await service.call('calibrations.save', { draft: testDraft({ rate: 0.02 }) });
  await service.close();
});

test("it takes the app's calibration and date, and replaces a file without writing into it", async () => {
  const earlier = join(temporaryFolder(), 'earlier');
  writeFileSync(out, 'yesterday');
  linkSync(out, earlier);
  const { status, stdout, stderr } = await report(...DESK, '--scenario', 'rates -100 bp', '--scenario', 'Crash');
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toContain('Leaves out 1 position that could not be valued');
  const csv = readCsv(readFileSync(out));
  expect(priceIn(csv)).toBeCloseTo(blackScholes('put', { spot: 100 }), 9);
  expect(priceIn(csv, { table: 'scenario_positions', scenario: 'Rates -100 bp' })).toBeCloseTo(
    blackScholes('put', { spot: 100, rate: 0.04 }),
    9,
  );
  expect(readFileSync(earlier, 'utf8')).toBe('yesterday');
  expect(readdirSync(folder)).toEqual(['report.CSV']);
});

test('a named calibration is its newest version, and the date can be given', async () => {
  await report(...DESK, '--calibration', 'test market', '--valuation-date', '2025-01-12');
  expect(priceIn(readCsv(readFileSync(out)))).toBeCloseTo(blackScholes('put', { spot: 100, rate: 0.02, days: 355 }), 9);
});

test.each([
  [['--portfolio', 'Nobody'], 1, /--portfolio is "Nobody".*"Desk"/],
  [['--scenario', 'Boom'], 1, /--scenario is "Boom".*"Crash"/],
  [['--calibration-version', '3'], 1, /--calibration-version is 3.*2 and 1/],
  [['--valuation-date', '2025-02-30'], 1, /--valuation-date is "2025-02-30"/],
  [['--out', join(folder, 'none', 'r.pdf')], 1, /--out is .*its folder does not exist/],
  [['--out', 'report.doc'], 2, /--out.*report\.doc.*\.csv, \.xlsx or \.pdf/],
])('%j is refused, and the earlier file stays', async (args, status, message) => {
  writeFileSync(out, 'yesterday');
  expect(await report(...DESK, ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(readFileSync(out, 'utf8')).toBe('yesterday');
});

test('a folder is not written over', async () => {
  const taken = join(temporaryFolder(), 'taken.pdf');
  mkdirSync(taken);
  await expect(writeWhole(taken, Buffer.from('figures'))).rejects.toThrow('it is a folder');
});
