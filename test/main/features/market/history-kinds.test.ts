import { expect, test } from 'vitest';
import { file, preview, previewAll, sample } from './support.ts';

const fitOf = async (name, request) => (await previewAll([file(sample(name), name)], request)).fit;
const DAYS = ['2026-12-14', '2026-12-15', '2026-12-16', '2026-12-17'];
const table = (header, ...columns) =>
  [header, ...DAYS.map((day, k) => [day, ...columns.map((column) => column[k])])].join('\n');
const dated = (dates) => (header, column) => [header, ...dates.map((date, k) => `${date},${column[k]}`)].join('\n');
const monthly = dated(['2026-01-01', '2026-02-01', '2026-03-01', '2026-04-01']);
const quarterEnds = dated(['31.03.2025', '30.06.2025', '30.09.2025', '31.12.2025']);
const SMOOTH = [300, 300.6, 301.5, 302.1];
const ROUGH = [100, 106, 99, 104];
const LOW = [4.1, 4.12, 4.08, 4.1];
const HIGH = [101, 102.5, 101.5, 103];

test.each([undefined, 'PRC'])('CRSP’s securities are told apart, with the close column %s', async (closeColumn) => {
  expect((await fitOf('crsp-two-names.csv', { options: { closeColumn } })).assets).toEqual([
    { name: 'OAK CORP', spot: 52, vol: expect.closeTo(0.215689, 6) },
    { name: 'ELM INC', spot: 20.3, vol: expect.closeTo(0.248659, 6) },
  ]);
});

test.each([
  ['RET', ['C', 0.02, 0.01, -0.009709]],
  ['CFACPR', [2, 2, 1, 1]],
])('CRSP’s split is undone by %s, across a new ticker and a day without a trade', async (heading, column) => {
  const text = table(
    `date,PERMNO,TICKER,PRC,${heading}`,
    [7, 7, 7, 7],
    ['OLD', 'OLD', 'NEW', 'NEW'],
    [100, -102, 51.51, 51.0099],
    column,
  );
  const [{ vol }] = (await preview(table('date,NEW', [50, 51, 51.51, 51.0099]))).fit.assets;
  expect((await preview(text)).fit.assets).toEqual([{ name: 'NEW', spot: 51.0099, vol: expect.closeTo(vol, 9) }]);
});

test('CRSP’s classes of one ticker stay apart, and its returns alone are refused', async () => {
  const text = sample('crsp-two-names.csv');
  const shared = text.replace('COMNAM', 'TICKER').replace(/OAK CORP|ELM INC/g, 'OAK');
  expect((await preview(shared)).fit.names).toEqual(['OAK 90001', 'OAK 90002']);
  await expect(preview(text.replace('PRC', 'SHRCD'))).rejects.toThrow('has no PRC');
});

test('MetaTrader’s bars need no header', async () => {
  const assets = [{ name: 'FXAB', spot: 1.3, vol: expect.closeTo(0.215689, 6) }];
  expect((await fitOf('FXAB1440.csv')).assets).toEqual(assets);
  const fifth = sample('FXAB1440.csv').replaceAll(',00:00', '').replaceAll(',900', ',900,0');
  expect((await previewAll([file(`Exported bars\n${fifth}`, 'FXABDaily.csv')])).fit.assets).toEqual(assets);
  await expect(preview('2026.12.17,1,2,3,4\n2026.12.18,1,2,3,4')).rejects.toThrow('no header');
});

test.each([
  ['prices.csv', table('Date,Value', HIGH), '"Value" names no asset'],
  ['prices.csv', table('Date,AAA,Umsatz', HIGH, [9000, 4000, 12000, 7000]), '"Umsatz" moves like a volume'],
  ['prices.csv', table('Date,AAA,DGS10', HIGH, LOW), '"DGS10" may be an interest rate'],
  ['prices.csv', table('Date,Bund 10 Jahre', LOW), 'is no ticker'],
  ['prices.csv', table('observation_date,AMERIBOR', LOW), 'not among FRED’s prices'],
  ['prices.csv', table('Date,Ticker,Close', Array(4).fill('^IRX'), LOW), '"^IRX" may be'],
  ['prices.csv', table('date,gvkey,prccd', Array(4).fill(1690), HIGH), '"gvkey" is one whole number'],
  ['prices.csv', monthly('DATE,PERMIT', ROUGH), 'not among FRED’s prices'],
  ['prices.csv', table('DATE,VIXCLS', [30, '.', 31, 33]), 'not among FRED’s prices'],
  ['prices.csv', table('Date,AAA,M2SL', HIGH, SMOOTH), '"M2SL" may be an economic statistic'],
  ['prices.csv', quarterEnds('Date,GDP', ROUGH), '"GDP" may be an economic statistic'],
  ['prices.csv', monthly('Date,IPCA', SMOOTH), 'hardly moves'],
  ['^TNX.csv', table('Date,Close', LOW), '"^TNX" may be'],
  ['United States 10-Year Bond Yield Historical Data.csv', table('Date,Price', LOW), 'may be an interest rate'],
])('asks before it takes %s for prices (%#)', async (name, text, doubt) => {
  const { question } = await previewAll([file(text, name)]);
  expect(question.message).toContain(`${name}, line 1`);
  expect(question.message).toContain(doubt);
  for (const { value } of question.choices) {
    expect((await previewAll([file(text, name)], { options: { [question.option]: value } })).status).toBe('fitted');
  }
});

test.each([
  table('Date,F,EURUSD=X,0700.HK,NOK US Equity', LOW, LOW, LOW, LOW),
  table('Date,High Yield Fund,Banco Santander', HIGH, LOW),
  table('Time,Latest,Volume', LOW, [9000, 4000, 12000, 7000]),
  table('DATE,CPI,GDP', HIGH, LOW),
  monthly('Date,AAA', ROUGH),
  monthly('DATE,SP500', SMOOTH),
  quarterEnds('Date,BND', SMOOTH),
  table('observation_date,SP500,DEXUSEU', HIGH, LOW),
])('takes named prices without a question (%#)', async (text) => {
  expect((await preview(text)).status).toBe('fitted');
});

test('three days of January are not three months, once the order of the dates is known', async () => {
  const files = [file(dated(['01/05/2026', '01/06/2026', '01/07/2026'])('Date,AAA', SMOOTH), 'prices.csv')];
  expect((await previewAll(files, { options: { dateOrder: 'mdy' } })).status).toBe('fitted');
  expect((await previewAll(files, { options: { dateOrder: 'dmy' } })).question.option).toBe('closeColumn');
});

test('a holiday in the first row is not the header', async () => {
  const { fit } = await preview(table(',AAA,BBB', ['ND', 50, 51, 52], ['ND', 30, 32, 31]));
  expect(fit.assets).toMatchObject([
    { name: 'AAA', spot: 52 },
    { name: 'BBB', spot: 31 },
  ]);
});

test('six bars a week are 313 returns a year', async () => {
  const fit = await fitOf('FXAB_Daily.csv', { window: 60 });
  expect(fit).toMatchObject({ returnsPerYear: 313, assets: [{ vol: expect.closeTo(0.0925, 4) }] });
  expect(fit.warnings).toEqual([expect.stringContaining('6 prices a week')]);
});

test.each([
  [[], 365],
  [[6], 313],
  [[0, 6], 252],
  [[5, 6], 252],
])('without the weekdays %j, a year has %d returns, whatever the window', async (closed, returnsPerYear) => {
  const days = Array.from({ length: 60 }, (_, k) => new Date(Date.UTC(2026, 0, 1 + k)));
  const open = days.filter((day) => !closed.includes(day.getUTCDay()));
  const text = ['date,A', ...open.map((day, k) => `${day.toISOString().slice(0, 10)},${100 + (k % 2)}`)].join('\n');
  for (const window of [8, 11, 30]) {
    const { fit } = await preview(text, { window, estimator: 'ewma' });
    expect(fit.assets[0].vol).toBeCloseTo(Math.log(1.01) * Math.sqrt(returnsPerYear), 12);
  }
});
