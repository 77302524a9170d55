import { expect, test } from 'vitest';
import { fit as fitRecord } from '../../../../src-main/features/market/calibrations/fit-records.ts';
import { file, preview, previewAll, sample } from './support.ts';

const samples = (...names) => names.map((name) => file(sample(name), name));
const zeroRates = ({ tenors }) => tenors.map(({ zeroRate }) => zeroRate);
const near = (...values) => values.map((value) => expect.closeTo(value, 10));

test.each([[['DGS1.csv', 'DGS3MO.csv']], [['fed-h15.csv']]])('%s give the Treasury’s curve', async (names) => {
  const { fit, files, badRowCount } = await previewAll(samples(...names));
  expect([files.map(({ kind }) => kind), badRowCount]).toEqual([names.map(() => 'rates'), 0]);
  expect(fit).toMatchObject({ kind: 'par-curve', date: '2026-12-18', assets: [], warnings: [] });
  expect(fit.tenors[0].zeroRate).toBeCloseTo(0.039804, 6);
  expect(fit.rate).toEqual((await preview('Date,3 Mo,1 Yr\n2026-12-18,4.00,3.80')).fit.rate);
});

test('files that end on different days are joined on the last that both have, if that is recent', async () => {
  const withYear = (text) => previewAll([...samples('DGS3MO.csv'), file(text, 'DGS1.csv')]);
  const { fit } = await withYear(sample('DGS1.csv').replace('18,3.80', '18,.'));
  expect(fit).toMatchObject({ date: '2026-12-17', files: ['DGS3MO.csv', 'DGS1.csv'], warnings: [] });
  expect((await withYear('DATE,DGS1\n2025-01-02,4')).fit.warnings.join()).toContain('no yield of 2026-12-18 for DGS1');
});

test('CMT heads the Treasury’s constant maturities', async () => {
  const { fit } = await preview(',CMT_6M,CMT_2Y\n12/17/2026,ND,ND\n12/18/2026,4.00,3.80');
  expect(fit.rate).toEqual((await preview('Date,6 Mo,2 Yr\n2026-12-18,4.00,3.80')).fit.rate);
  expect(fit.tenors).toHaveLength(2);
});

test('yields on the first of each month may be averages', async () => {
  const { fit } = await preview('DATE,DGS3MO,DGS1\n2026-09-01,4,3.8\n2026-10-01,4,3.8\n2026-11-01,4,3.8');
  expect(fit.warnings).toEqual([expect.stringContaining('averages')]);
});

test('one tenor alone is a flat rate, and says so', async () => {
  const { fit } = await previewAll(samples('DGS3MO.csv'));
  expect(fit).toMatchObject({ rate: expect.closeTo(0.039804, 6), warnings: [expect.stringContaining('flat')] });
});

test('the ECB’s spot rates are zero rates, in a column or a row each, however small', async () => {
  const { patch, fit } = await previewAll(samples('ecb-spot-curve.csv'));
  expect(fit).toMatchObject({ kind: 'zero-curve', assets: [], warnings: [] });
  expect(zeroRates(fit)).toEqual(near(0.02, 0.021));
  expect(fitRecord.parse(patch.fits[0])).toEqual(patch.fits[0]);
  const rows = ['SR_1Y6M,2021-03-01,0.004', 'SR_3M,2021-03-01,-0.6', 'IF_3M,2021-03-01,9'];
  const long = ['KEY,TIME_PERIOD,OBS_VALUE', ...rows.map((row) => `YC.B.U2.EUR.4F.G_N_A.SV_C_YM.${row}`)].join('\n');
  const { tenors } = (await preview(long)).fit;
  expect(tenors.map(({ maturity }) => maturity)).toEqual(['2021-06-01', '2022-09-01']);
  expect(zeroRates({ tenors })).toEqual(near(-0.006, 0.00004));
});

test.each([
  ['observation_date,SOFR\n2026-12-17,3.9\n2026-12-18,4.00', 360],
  [
    'Effective Date,Rate Type,Rate (%),Volume ($Billions)\n12/18/2026,EFFR,3.9,90\n12/18/2026,SOFR,4.00,2900\n12/18/2026,SOFRAI,,',
    360,
  ],
  ['DATE,BENCHMARK NAME,RATE (PERCENT)\n2026-12-18,SOFR,4.00', 360],
  [',EST.B.EU000A2X2A25.WT\nPeriod\\Unit:,[Percent]\n2026-12-18,4.00', 360],
  ['DATE,IUDSOIA\n18 Dec 2026,4.00', 365],
])('an overnight rate compounds every day (%#)', async (text, yearDays) => {
  const { fit, badRowCount } = await preview(text);
  expect([fit.kind, fit.date, badRowCount]).toEqual(['overnight-rate', '2026-12-18', 0]);
  expect(Math.exp(fit.rate)).toBeCloseTo((1 + 0.04 / yearDays) ** 365, 11);
});

test('FRED’s bills are at a bank discount', async () => {
  const { fit } = await preview('DATE,DTB3\n2026-12-18,4.00');
  expect(Math.exp((-fit.rate * 91) / 365)).toBeCloseTo(1 - (0.04 * 91) / 360, 12);
});

test('a curve mixes neither kinds of rate nor currencies', async () => {
  const { fit } = await previewAll([...samples('fed-h15.csv'), file('DATE,SOFR\n2026-12-18,9', 'SOFR.csv')]);
  expect([fit.tenors.length, fit.warnings]).toEqual([2, [expect.stringContaining('leaves out SOFR.csv')]]);
  expect((await previewAll(samples('fed-h15.csv', 'ecb-spot-curve.csv'))).reason).toContain('several currencies');
});

test.each([
  ['DATE,DFII10\n2026-12-18,1.9', /rates that make no curve \("DFII10"\)/],
  ['"Time Period","RIFLGFCY10_XII_N.B"\n2026-12-18,1.9', /make no curve/],
  ['Zero-coupon yields\nDate,1Y,2Y\n2026-12-18,4,4', /zero or forward rates, by line 1/],
])('refuses other rates (%#)', async (text, reason) => {
  await expect(preview(text)).rejects.toThrow(reason);
});

test.each(['SOFR', '3M'])('%s over prices is an asset', async (name) => {
  const { fit } = await preview(`Date,${name}\n2026-12-16,100.1\n2026-12-17,100.2\n2026-12-18,100.4`);
  expect(fit.assets).toMatchObject([{ name, spot: 100.4 }]);
});
