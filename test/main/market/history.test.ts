import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { previewHistory } from '../../../src-main/market/history.ts';
import { ROOT } from '../../support/app.ts';
import { syntheticHistory } from '../../support/history.ts';

const file = (content, name = 'prices.csv') => ({ name, base64: Buffer.from(content).toString('base64') });
const preview = (content, request = {}) => previewHistory({ files: [file(content)], ...request });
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

test('fits the last 252 returns by default, or the window asked for', () => {
  const text = syntheticHistory({ names: ['C', 'A', 'B'], days: 400 });
  const { fit } = preview(text);
  expect(fit.assets.map(({ name }) => name)).toEqual(['C', 'A', 'B']);
  expect(fit).toMatchObject({ source: { returns: 252, to: '2025-06-30' }, warnings: [] });
  expectTextbookFit(text, fit, 252);
  expectTextbookFit(text, preview(text, { window: 20 }).fit, 20);
});

test('uses the dates common to the chosen names, and says which it skips', () => {
  const text =
    'date,A,B,NEW\n2025-01-06,10,5,\n2025-01-07,99,NaN,\n2025-01-08,20,10,\n2025-01-09,10,5,1\n2025-01-10,7,,2\n';
  expect(preview(text)).toMatchObject({ status: 'unfit', reason: expect.stringContaining('NEW has the fewest') });
  const { fit, series } = preview(text, { names: ['b', 'a'] });
  expect(series.map(({ prices }) => prices)).toEqual([5, 3, 2]);
  expect(fit.assets).toEqual(
    [10, 5].map((spot, i) => ({ name: 'AB'[i], spot, vol: expect.closeTo(Math.LN2 * Math.sqrt(2 * 252), 12) })),
  );
  expect(fit.warnings.join(' ')).toMatch(
    /Only 2 returns.*later prices for A.*skips 1 date with no price for B.*unadjusted split/,
  );
  expect(preview(text, { names: ['Z'] }).reason).toContain('no prices for Z');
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
  ['a header of several rows', ['Price,Close,Close', 'Ticker,AAA,Nestlé', 'Date,,', ...body].join('\n')],
])('reads the same history with %s', (_, content) => {
  expect(preview(content)).toEqual(preview(PLAIN));
});

test('takes returns from the adjusted close and the spot from the close, and the name from the file', () => {
  const text =
    'Date,Open,Close,Adj Close,Volume\n2025-01-06,1,200,50,9\n2025-01-07,2,100,50,8\n2025-01-08,3,101,50,7\n';
  const { fit } = previewHistory({ files: [file(text, 'ZED Historical Data.csv')] });
  expect(fit.assets).toEqual([{ name: 'ZED', spot: 101, vol: 0 }]);
});

test.each([
  [
    'dateOrder',
    'mdy',
    'date,A\n01/02/2025,1\n01/03/2025,2\n01/06/2025,3\n',
    /line 2: "01\/02\/2025"/,
    { source: { to: '2025-01-06' } },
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
])('asks for the %s when the file leaves it open', (option, answer, content, cause, fit) => {
  const { question } = preview(content);
  expect(question).toMatchObject({ option, message: expect.stringMatching(cause) });
  expect(question.choices.map(({ value }) => value)).toContain(answer);
  expect(preview(content, { options: { [option]: answer } }).fit).toMatchObject(fit);
});

test.each([
  [2, '2025-02-30,100.5,100.5', '"2025-02-30" is not a date'],
  [9, '2025-05-29,oops,100.5', 'AAA is "oops": a price must be a number above 0'],
  [9, '2025-05-29,100.5,0', 'Nestlé is "0": a price must be a number above 0'],
  [9, '2025-05-29,1,100.5,100.5', 'the row has 4 cells, but the header has 3'],
  [31, '2025-06-30,10', 'the row has 2 cells, but the header has 3'],
  [9, body[0].replace(',', ',1'), 'AAA has another price for 2025-05-20 on line 2, so the day is left out'],
])('reports line %d, %j, and fits the rest', (line, text, message) => {
  const { badRows, fit } = preview(withLine(line, text));
  expect(badRows).toEqual([{ file: 'prices.csv', line, message }]);
  expect(fit.source.returns).toBeLessThan(29);
});

test.each([
  ['', /is empty/],
  [header, /only one row/],
  [body.join('\n'), /no header/],
  [withLine(1, 'date,AAA,aaa'), /two columns named "aaa"/],
  [withLine(5, '2025-05-23,"1,2'), /from line 5/],
  ['Date,Open,High,Low\n2025-01-06,1,2,3\n', /no column of closes/],
  ['Expiry,Strike,Last\n2025-01-17,100,2.5\n', /option chain/],
  ['Date,1 Mo,2 Yr\n2025-01-06,4.1,4.2\n', /interest rates/],
  ['PK\x03\x04', /workbook/],
])('refuses a file that is no history (%#)', (content, reason) => {
  expect(() => preview(content)).toThrow(reason);
});

test('does not fit returns as if they were prices, nor weekly prices without a warning', () => {
  const returns = body.map((line, k) => `${line.slice(0, 10)},${k % 2 ? '-' : ''}0.01`);
  expect(preview(['date,A', ...returns].join('\n')).reason).toContain('does not look like daily prices');
  expect(preview([header, ...body.filter((_, k) => k % 5 === 0)].join('\n')).fit.warnings.join()).toContain(
    '7 days apart',
  );
});

const MARKET_FILES = join(ROOT, '../shared/market-files');

describe.skipIf(!existsSync(MARKET_FILES))('real files', () => {
  test('the wide history agrees with the textbook formulas', () => {
    const text = readFileSync(join(MARKET_FILES, 'hist_wide_20tickers.csv'), 'utf8');
    const { fit, badRowCount } = preview(text);
    expect([fit.assets.length, badRowCount, fit.source.to]).toEqual([20, 0, '2018-04-11']);
    expectTextbookFit(text, fit, 252);
  });

  test('every history is read without a bad row, and no other file is taken for one', () => {
    for (const name of readdirSync(MARKET_FILES).filter((each) => each.endsWith('.csv'))) {
      const read = () => previewHistory({ files: [file(readFileSync(join(MARKET_FILES, name)), name)] });
      if (name.startsWith('hist_')) expect(read(), name).toMatchObject({ status: 'fitted', badRowCount: 0 });
      else expect(read, name).toThrow(/not a price history/);
    }
  });
});
