import { expect, test } from 'vitest';
import { file, preview, previewAll } from './support.ts';

const spotDate = '2025-03-03';
const QUARTERLY = [
  'Date,Dividends',
  '2024-02-09,0.2',
  '2024-05-10,0.25',
  '2024-08-09,0.25',
  '2024-11-08,0.25',
  '2025-02-07,0.3',
].join('\n');

test('gives each name the dividends still to come, in order, and reports the rows that are none', async () => {
  const text = [
    'Symbol,Ex/EFF Date,Type,Cash Amount,Payment Date',
    'AAA,06/02/2025,Cash,$0.50,06/16/2025',
    'AAA,04/01/2025,Cash,$0.40,04/15/2025',
    'AAA,03/03/2025,Cash,$0.30,03/17/2025',
    'bbb,05/01/2025,Cash,$1.25',
    'BBB,05/01/2025,Cash,$1.25,',
    'BBB,07/01/2025,Stock,0.05,',
    'BBB,08/01/2025,Cash,2%,',
  ].join('\n');
  const { fit, badRows, files } = await preview(text, { spotDate });
  expect(files).toEqual([{ name: 'prices.csv', kind: 'dividends' }]);
  expect(fit.assets).toEqual([
    {
      name: 'AAA',
      dividends: [
        { exDate: '2025-04-01', amount: 0.4 },
        { exDate: '2025-06-02', amount: 0.5 },
      ],
    },
    { name: 'bbb', dividends: [{ exDate: '2025-05-01', amount: 1.25 }] },
  ]);
  expect(fit).toMatchObject({ ahead: 3, past: 1 });
  expect(badRows.map(({ line, message }) => `${line} ${message}`).join()).toMatch(
    /^6 it repeats.*line 5,7 the type.*,8 the amount is "2%"/,
  );
});

test('a list of past dividends gives none, unless asked to repeat its last year', async () => {
  const files = [file(QUARTERLY, 'ZED_dividends.csv')];
  expect((await previewAll(files, { spotDate })).fit).toMatchObject({
    assets: [],
    warnings: [expect.stringContaining('project them')],
  });
  const { assets } = (await previewAll(files, { spotDate, projectDividends: 1 })).fit;
  expect(assets).toEqual([
    {
      name: 'ZED',
      dividends: [
        ['2025-05-09', 0.25],
        ['2025-08-08', 0.25],
        ['2025-11-07', 0.25],
        ['2026-02-06', 0.3],
      ].map(([exDate, amount]) => ({ exDate, amount })),
    },
  ]);
  expect((await previewAll(files, { spotDate: '2026-06-01', projectDividends: 1 })).fit.assets).toEqual([]);
});

test('a history with a column of dividends is a history', async () => {
  const { files } = await preview('Date,Close,Dividends\n2025-01-06,10,0\n2025-01-07,11,0.5\n2025-01-08,12,0');
  expect(files[0].kind).toBe('history');
});
