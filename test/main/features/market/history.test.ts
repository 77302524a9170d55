import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../support/app.ts';
import { syntheticHistory } from '../../../support/history.ts';
import { file, preview, previewAll } from './support.ts';

const PLAIN = syntheticHistory({ names: ['AAA', 'Nestlé'], days: 30 });
const withLine = (line, text) =>
  PLAIN.split('\n')
    .with(line - 1, text)
    .join('\n');

/** By sums of products, where the product uses deviations from the mean. */
function expectTextbookFit(text, fit, window) {
  const rows = text
    .trim()
    .split('\n')
    .slice(-window - 1)
    .map((line) => line.split(',').slice(1).map(Number));
  const returns = rows.slice(1).map((row, k) => row.map((price, i) => Math.log(price) - Math.log(rows[k][i])));
  const total = (term) => returns.reduce((sum, row) => sum + term(row), 0);
  const covariance = (i, j) =>
    (total((r) => r[i] * r[j]) - (total((r) => r[i]) * total((r) => r[j])) / window) / (window - 1);
  expect(fit.assets.map(({ spot }) => spot)).toEqual(rows.at(-1));
  for (const [i, { vol }] of fit.assets.entries()) {
    expect(vol).toBeCloseTo(Math.sqrt(252 * covariance(i, i)), 11);
    fit.correlation[i].forEach((rho, j) =>
      expect(rho).toBeCloseTo(covariance(i, j) / Math.sqrt(covariance(i, i) * covariance(j, j)), 11),
    );
  }
}

test('fits the last 252 returns by default, or the window asked for', async () => {
  const text = syntheticHistory({ names: ['C', 'A', 'B'], days: 400 });
  const { fit } = await preview(text);
  expect(fit.assets.map(({ name }) => name)).toEqual(['C', 'A', 'B']);
  expect(fit).toMatchObject({ returns: 252, to: '2025-06-30', warnings: [] });
  expectTextbookFit(text, fit, 252);
  expectTextbookFit(text, (await preview(text, { window: 20 })).fit, 20);
});

test('uses the dates common to the chosen names, and says which it skips', async () => {
  const text =
    'date,A,B,NEW\n2025-01-06,10,5,\n2025-01-07,99,NaN,\n2025-01-08,20,10,\n2025-01-09,10,5,1\n2025-01-10,7,,2\n';
  expect(await preview(text)).toMatchObject({ status: 'unfit', reason: expect.stringContaining('NEW has the fewest') });
  const { fit, series } = await preview(text, { names: ['b', 'a'] });
  expect(series.map(({ prices }) => prices)).toEqual([5, 3, 2]);
  expect(fit.assets).toEqual(
    [10, 5].map((spot, i) => ({ name: 'AB'[i], spot, vol: expect.closeTo(Math.LN2 * Math.sqrt(2 * 252), 12) })),
  );
  expect(fit.warnings.join(' ')).toMatch(
    /Only 2 returns.*later prices for A.*skips 1 date with no price for B.*unadjusted split/,
  );
  expect((await preview(text, { names: ['Z'] })).reason).toContain('no prices for Z');
});

const [header, ...body] = PLAIN.trim().split('\n');

test.each([
  ['a byte-order mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16 and tabs', iconv.encode(PLAIN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true })],
  ['big-endian UTF-16 without a mark', iconv.encode(PLAIN, 'utf-16be')],
  ['semicolons and decimal commas', PLAIN.replaceAll(',', ';').replaceAll('.', ',')],
  ['a separator line', `sep=|\n${PLAIN.replaceAll(',', '|')}`],
  ['quotes, padding and currency signs', PLAIN.replace(/,(\d+\.\d+)/g, ', "$$$1"')],
  [
    'titles, empty rows and a footer',
    `Closing prices\nExported,2025-07-01\n\n${header}\n,,\n${body.join('\n\n')}\nSource: made up\n`,
  ],
  ['a row of units', [header, ',USD,CHF', ...body].join('\n')],
  ['the newest first, and a repeated row', [header, ...body.toReversed(), body[3]].join('\n')],
  ['the day first', PLAIN.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3.$2.$1')],
  ['the month first', PLAIN.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$2/$3/$1')],
  ['the dates last, without a heading', PLAIN.replace(/^(.*?),(.*)$/gm, '$2,$1').replace('date', '')],
  [
    'a row for each name and date',
    `Date,Symbol,Close\n${body.join('\n').replace(/^(.*),(.*),(.*)$/gm, '$1,AAA,$2\n$1,Nestlé,$3')}`,
  ],
  ['a row of totals', `${PLAIN}Total,3000.5,3001.5\n`],
  [
    'names over fields, in merged cells',
    [',AAA,,Nestlé,', 'Date,Open,Close,Open,Close', ...body.map((line) => line.replaceAll(',', ',1,'))].join('\n'),
  ],
  ['fields over names, with no label', [',Adj Close,Adj Close', ',AAA,Nestlé', 'Date,,', ...body].join('\n')],
  ['accents as separate characters, and a zero byte', PLAIN.normalize('NFD').replace('AAA', 'AAA\0')],
  ['a header of several rows', ['Price,Close,Close', 'Ticker,AAA,Nestlé', 'Date,,', ...body].join('\n')],
])('reads the same history with %s', async (_, content) => {
  expect(await preview(content)).toEqual(await preview(PLAIN));
});

test('takes returns from the adjusted close and the spot from the close, and the name from the file', async () => {
  const text =
    'Date,Open,Close,Adj Close,Volume\n2025-01-06,1,200,50,9\n2025-01-07,2,100,50,8\n2025-01-08,3,101,50,7\n';
  const { fit } = await previewAll([file(text, 'ZED Historical Data.csv')]);
  expect(fit.assets).toEqual([{ name: 'ZED', spot: 101, vol: 0 }]);
});

test.each([
  [
    'dateOrder',
    'mdy',
    'date,A\n01/02/2025,1\n01/03/2025,2\n01/06/2025,3\n',
    /line 2: "01\/02\/2025"/,
    { to: '2025-01-06' },
  ],
  [
    'decimal',
    'comma',
    'date;A\n2025-01-06;1.234\n2025-01-07;1.250\n2025-01-08;1.240\n',
    /line 2: "1.234"/,
    { assets: [{ spot: 1240 }] },
  ],
  [
    'encoding',
    'windows-1251',
    iconv.encode(PLAIN.replace('Nestlé', 'Газпром'), 'windows-1251'),
    /code page/,
    { assets: [{}, { name: 'Газпром' }] },
  ],
])('asks for the %s when the file leaves it open', async (option, answer, content, cause, fit) => {
  const { question } = await preview(content);
  expect(question).toMatchObject({ option, message: expect.stringMatching(cause) });
  expect(question.choices.map(({ value }) => value)).toContain(answer);
  expect((await preview(content, { options: { [option]: answer } })).fit).toMatchObject(fit);
});

test.each([
  [2, '2025-02-30,100.5,100.5', '"2025-02-30" is not a date'],
  [9, '2025-05-29,oops,100.5', 'AAA is "oops": a price must be a number above 0'],
  [9, '2025-05-29,100.5,0', 'Nestlé is "0": a price must be a number above 0'],
  [9, '2025-05-29,1,100.5,100.5', 'the row has 4 cells, but the header has 3'],
  [31, '2025-06-30,10', 'the row has 2 cells, but the header has 3'],
  [9, body[0].replace(',', ',1'), 'AAA has another price for 2025-05-20 on line 2, so the day is left out'],
])('reports line %d, %j, and fits the rest', async (line, text, message) => {
  const { badRows, fit } = await preview(withLine(line, text));
  expect(badRows).toEqual([{ file: 'prices.csv', line, message }]);
  expect(fit.returns).toBeLessThan(29);
});

test.each([
  ['', /is empty/],
  [header, /only one row/],
  [body.join('\n'), /no header/],
  [withLine(1, 'date,AAA,aaa'), /two columns named "aaa"/],
  [withLine(5, '2025-05-23,"1,2'), /from line 5/],
  ['Date,Symbol,Quantity,Price\n2025-01-06,A,2,3\n', /positions or trades/],
  ['Dear all,\nplease find attached', /no column of dates/],
])('refuses a file that is no history (%#)', async (content, reason) => {
  await expect(preview(content)).rejects.toThrow(reason);
});

test('does not fit returns as if they were prices, nor weekly prices without a warning', async () => {
  const returns = body.map((line, k) => `${line.slice(0, 10)},${k % 2 ? '-' : ''}0.01`);
  expect((await preview(['date,A', ...returns].join('\n'))).reason).toContain('does not look like daily prices');
  expect((await preview([header, ...body.filter((_, k) => k % 5 === 0)].join('\n'))).fit.warnings.join()).toContain(
    '7 days apart',
  );
});

/** Open, close, high and low of one asset, under any headings. */
function quotes(headings) {
  const closes = body.map((line) => Number(line.split(',')[1]));
  const rows = closes.map((close, k) => {
    const open = close + (k % 2 ? 0.25 : -0.25);
    return [body[k].slice(0, 10), open, close, close + 1, close - 1];
  });
  return [headings, ...rows].join('\n');
}

test('finds a close under an odd heading from the day’s range, and says so', async () => {
  const { fit } = await preview(quotes('Date,Open,Final,High,Low'));
  expect(fit.assets).toEqual([{ ...(await preview(PLAIN)).fit.assets[0], name: 'prices' }]);
  expect(fit.warnings[0]).toContain('"Final" is used');
});

test.each([
  ['Date,Avaus,Päätös,Ylin,Alin', 'Päätös'],
  ['Date,Last,Close,High,Low', 'Close'],
  ['Date,Bid,Ask,High,Low', 'Ask'],
])('asks which column is the close under %s', async (headings, closeColumn) => {
  const { question } = await preview(quotes(headings));
  expect(question.option).toBe('closeColumn');
  expect(question.choices.map(({ value }) => value)).toContain(closeColumn);
  const { fit } = await preview(quotes(headings), { options: { closeColumn } });
  expect(fit.assets).toEqual([{ ...(await preview(PLAIN)).fit.assets[0], name: 'prices' }]);
});

test('columns that look like one asset’s quotes can be taken as assets', async () => {
  const { fit } = await preview(quotes('Date,A,B,C,D'), { options: { closeColumn: 'each' } });
  expect(fit.names).toEqual(['A', 'B', 'C', 'D']);
});

test('a ticker that looks like a heading is still a ticker', async () => {
  expect((await preview(PLAIN.replace('AAA', 'RIC'))).fit.names).toEqual(['RIC', 'Nestlé']);
});

test('joins a file for each name, in their order, under the names given or those of the files', async () => {
  const [first, second] = [1, 2].map((column) =>
    ['Date,Close', ...body.map((line) => `${line.slice(0, 10)},${line.split(',')[column]}`)].join('\n'),
  );
  const files = [file(first, 'aaa_us_d.csv'), file(second, 'HistoricalData_1712.csv')];
  const { fit } = await previewAll(files, { givenNames: ['', 'Nestlé'] });
  const wide = (await preview(PLAIN)).fit;
  expect([fit.assets, fit.correlation]).toEqual([wide.assets, wide.correlation]);
});

test('an answer for one file does not overrule what another proves', async () => {
  const monthFirst = PLAIN.replace(/(\d{4})-(\d\d)-(\d\d)/g, '$2/$3/$1');
  expect(await preview(monthFirst, { options: { dateOrder: 'dmy' } })).toEqual(await preview(PLAIN));
});

test('fits as of an earlier day as if the file ended there', async () => {
  const cut = [header, ...body.slice(0, 20)].join('\n');
  expect((await preview(PLAIN, { asOf: body[19].slice(0, 10) })).fit).toEqual((await preview(cut)).fit);
});

test('names the ratio of a split, inside the window or before it', async () => {
  const halved = body.map((line, k) => (k < 10 ? line : line.replace(/,[^,]+/, (cell) => `,${cell.slice(1) / 2}`)));
  const warningsFor = async (window) => (await preview([header, ...halved].join('\n'), { window })).fit.warnings;
  expect(await warningsFor(25)).toEqual([expect.stringMatching(/^AAA moves by -\d\d% on 2025-06-03, as in a 2-for-1/)]);
  expect(await warningsFor(5)).toEqual([expect.stringContaining('before the window')]);
});

test('weekly prices give the volatility that the daily ones were made with', async () => {
  const [top, ...days] = syntheticHistory({ names: ['A'], days: 2500 })
    .trim()
    .split('\n');
  const { fit } = await preview([top, ...days.filter((_, k) => k % 5 === 0)].join('\n'), { window: 499 });
  // Three standard errors of 499 returns.
  expect(Math.abs(fit.assets[0].vol - 0.2)).toBeLessThan((3 * 0.2) / Math.sqrt(2 * 499));
});

const MARKET_FILES = join(ROOT, '../shared/market-files');

describe.skipIf(!existsSync(MARKET_FILES))('real files', () => {
  test('the wide history agrees with the textbook formulas', async () => {
    const text = readFileSync(join(MARKET_FILES, 'hist_wide_20tickers.csv'), 'utf8');
    const { fit, badRowCount } = await preview(text);
    expect([fit.assets.length, badRowCount, fit.to]).toEqual([20, 0, '2018-04-11']);
    expectTextbookFit(text, fit, 252);
  });
});
