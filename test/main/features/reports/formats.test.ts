/** One book is written in each format, read back, and checked against the engine and the closed form. */
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { value } from '../../../../src-engine/index.ts';
import { readCsv, readPdf, readXlsx } from '../../../support/reports.ts';
import { openTestService, option, testMarket } from '../../../support/service.ts';
import { BASKET, blackScholes, shares, shock, sourceFor } from '../risk/scenarios/support.ts';

const FORMULA = '=cmd()';
const SCRIPTS = ['腾讯控股', 'トヨタ', '삼성전자', '臺灣', 'Газпром', 'ΟΠΑΠ', 'ปตท', 'A→B'];
const POSITIONS = [
  option({ ...BASKET, label: FORMULA, accuracy: 'fast' }),
  option({ label: '<b>', exercise: 'european', quantity: -3 }),
  shares('bbb', 250),
  option({ weights: { GONE: 1 }, label: 'Unknown' }),
  option({ expiry: '2024-06-03', label: 'Old' }),
  ...[...SCRIPTS, 'Up 🚀'].map((label) => ({ ...shares('DIV', 1), label })),
];
const SCENARIOS = [
  { name: '+Slump', shocks: [shock('spot', 'relative', -0.1)] },
  { name: 'Cover', trades: [shares('AAA', 40), shares('NOWHERE', 1)] },
];

const basket = value({
  contract: { payoff: 'basket', right: 'put', strike: 90, weights: [0.5, 0.5], expiry: 1 },
  market: { rate: 0.05, assets: testMarket().assets.slice(0, 2), correlation: 0.5 },
  accuracy: 'fast',
  outputs: ['greeks', 'boundary'],
});
const SHORT_PUT_PROFIT = -300 * (blackScholes('put', { spot: 90 }) - blackScholes('put', { spot: 100 }));
const CROSS_GAMMA = 1000 * basket.gamma[0][1] * 100 * 80 * 0.01;
const whole = (figure) => Math.round(figure).toLocaleString('en-US').replace('-', '−');

let service, source, book, preview;
const exported = async (format, request = { source }) =>
  Buffer.from((await service.call('reports.export', { ...request, format })).base64, 'base64');

beforeAll(async () => {
  service = openTestService();
  source = await sourceFor(service, POSITIONS, SCENARIOS);
  const { portfolioId, calibrationId, valuationDate } = source;
  book = await service.call('book.value', { portfolioId, calibrationId, valuationDate });
  preview = await service.call('reports.preview', { source });
});
afterAll(() => service.close());

describe('CSV', () => {
  let csv;
  beforeAll(async () => (csv = readCsv(await exported('csv'))));
  const own = (measure) => ({ table: 'positions', position: `'${FORMULA}`, measure });

  test("a position's figures are the engine's, in desk units", () => {
    expect(csv.figure(own('price'))).toBe(basket.price);
    expect(csv.figure(own('price_error'))).toBe(basket.errorEstimate);
    expect(csv.find(own('method')).text).toBe(basket.method);
    const expected = {
      delta_cash: [1000 * (100 * basket.delta[0] + 80 * basket.delta[1]), 'USD'],
      vega: [10 * (basket.vega[0] + basket.vega[1]), 'USD / vol pt'],
      theta: [(1000 * basket.theta) / 365, 'USD / day'],
      rho: [0.1 * basket.rho, 'USD / bp'],
      correlation_risk: [10 * basket.correlationRisk[0][1], 'USD / 0.01'],
      move_to_exercise: [basket.boundary.level / 90 - 1, 'fraction'],
    };
    for (const [measure, [figure, unit]] of Object.entries(expected)) {
      expect(csv.figure(own(measure)), measure).toBeCloseTo(figure, 8);
      expect(csv.find(own(measure)).unit).toBe(unit);
    }
    expect(csv.figure({ table: 'cross_gamma', name: 'BBB', against: 'AAA' })).toBeCloseTo(CROSS_GAMMA, 8);
  });

  test("the totals and hedges are the Book's to the last digit, and the parts add up to them", () => {
    const added = (cells) => csv.all(cells).reduce((sum, line) => sum + Number(line.value), 0);
    for (const [measure, figure] of Object.entries({ value: 'value', delta_cash: 'deltaCash', gamma: 'gamma' })) {
      expect(csv.figure({ table: 'totals', measure })).toBe(book.totals[figure]);
      expect(added({ table: 'positions', measure })).toBeCloseTo(book.totals[figure], 8);
    }
    expect(added({ table: 'cross_gamma' })).toBeCloseTo(book.totals.gamma, 8);
    for (const { name, deltaShares } of book.hedges) {
      expect(csv.figure({ table: 'underlyings', name, measure: 'delta_shares' })).toBe(deltaShares);
      expect(added({ table: 'legs', name, measure: 'delta_shares' })).toBeCloseTo(deltaShares, 8);
    }
  });

  test('a scenario has the profit of the closed form', () => {
    const cells = { table: 'scenario_positions', scenario: "'+Slump", position: "'<b>", measure: 'pnl' };
    expect(csv.figure(cells)).toBeCloseTo(SHORT_PUT_PROFIT, 6);
  });

  test('it says what it is of, what went in, and what is left out', () => {
    const said = (measure) => csv.all({ table: 'report', measure }).map(({ text }) => text);
    expect(said('valuation_time')).toEqual(['Close of 2025-01-02']);
    expect(said('calibration')).toEqual(['Test market, version 1']);
    expect(said('notice')[0]).toContain('Leaves out 1 position that could not be valued and 1 expired position');
    expect(csv.all({ table: 'left_out', measure: 'reason' }).map(({ position, text }) => [position, text])).toEqual([
      ['Unknown', 'The calibration has no figures for GONE.'],
      ['Old', 'Expired on 2024-06-03.'],
      ['What-if: NOWHERE shares', 'The calibration has no figures for NOWHERE.'],
    ]);
    expect(csv.figure({ table: 'inputs', name: 'AAA', measure: 'vol' })).toBe(0.3);
    expect(csv.figure({ table: 'dated_inputs', name: 'DIV', date: '2025-01-10', measure: 'dividend' })).toBe(1);
  });

  test('it is tidy: each figure once, only numbers under value, and no formula anywhere', () => {
    const figures = csv.lines.filter((line) => line.value !== '');
    expect(new Set(figures.map((line) => JSON.stringify({ ...line, value: 0 }))).size).toBe(figures.length);
    expect(figures.filter((line) => !Number.isFinite(Number(line.value)))).toEqual([]);
    const texts = csv.lines.flatMap((line) => Object.values({ ...line, value: '', position_id: '' }));
    expect(texts.filter((text) => /^[=+\-@]/.test(text))).toEqual([]);
    expect(texts).toEqual(expect.arrayContaining(SCRIPTS));
  });
});

describe('XLSX', () => {
  let sheets, parts;
  beforeAll(async () => {
    const bytes = await exported('xlsx');
    sheets = await readXlsx(bytes);
    parts = Object.entries(unzipSync(bytes)).map(([path, part]) => [path, strFromU8(part)]);
  });

  test("figures are numbers and dates are dates, and they are the engine's", () => {
    expect(sheets.Positions[0]).toMatchObject({
      Position: FORMULA,
      Expiry: new Date('2026-01-02'),
      'Price (USD)': basket.price,
      'Price error (USD)': basket.errorEstimate,
      Method: basket.method,
    });
    expect(sheets.Positions.at(-1)).toMatchObject({
      Position: 'Total of only 12 of 14',
      'Value (USD)': book.totals.value,
    });
    expect(sheets.Summary).toContainEqual(expect.objectContaining({ Item: 'Vega', Value: book.totals.vega }));
    expect(sheets['Greeks by underlying'][1]['Delta (shares)']).toBeCloseTo(1000 * basket.delta[1] + 250, 8);
    expect(sheets['Cross-gamma'][0]['BBB (USD / 1%)']).toBeCloseTo(CROSS_GAMMA, 8);
    expect(sheets['P&L by position'][1]['+Slump (USD)']).toBeCloseTo(SHORT_PUT_PROFIT, 6);
    expect(sheets.Scenarios.map((row) => row.Scenario)).toEqual(['Base', '+Slump', 'Cover']);
    expect(sheets.Inputs[1]).toMatchObject({ Name: 'BBB', 'Spot (USD)': 80, Volatility: 0.2, Rate: 0.05 });
    expect(sheets['Left out'].map((row) => row.Position)).toContain('Unknown');
  });

  test('every font is named, and a row of wrapped text is given its height', async () => {
    const parts = unzipSync(await exported('xlsx'));
    const fonts = strFromU8(parts['xl/styles.xml']).match(/<font>.*?<\/font>/gs);
    expect(fonts.filter((font) => !font.includes('Calibri'))).toEqual([]);
    const notice = strFromU8(parts['xl/worksheets/sheet1.xml']).match(/<row [^>]*r="10"[^>]*>/)[0];
    expect(Number(/ht="(\d+)"/.exec(notice)[1])).toBeGreaterThanOrEqual(30);
  });

  test('names stay as they are, no cell is a formula, headings are frozen and figures have formats', () => {
    expect(sheets.Positions.map((row) => row.Position)).toEqual(expect.arrayContaining(['<b>', 'Up 🚀', ...SCRIPTS]));
    const worksheets = parts.filter(([path]) => /worksheets\/sheet\d+\.xml$/.test(path));
    expect(worksheets).toHaveLength(Object.keys(sheets).length);
    for (const [, xml] of worksheets) {
      expect(xml).not.toMatch(/<f[ >]/);
      expect(xml).toMatch(/<pane [^>]*ySplit="1"[^>]*state="frozen"/);
    }
    expect(Object.fromEntries(parts)['xl/styles.xml']).toContain('formatCode="#,##0.000"');
  });
});

describe('PDF', () => {
  let pages, text;
  beforeAll(async () => {
    pages = await readPdf(await exported('pdf'));
    text = pages.join(' ');
  });

  test("it has the engine's figures, the method, and the positions left out", () => {
    expect(text).toContain(
      `${basket.price.toFixed(3)} ${basket.errorEstimate.toPrecision(2)} ${whole(1000 * basket.price)}`,
    );
    for (const words of [basket.method, whole(SHORT_PUT_PROFIT), 'Close of 2025-01-02', 'no figures for GONE']) {
      expect(text).toContain(words);
    }
    expect(text).toContain(`Value ${whole(book.totals.value)} USD`);
  });

  test('it has every row of the preview', () => {
    const squeezed = (words) => words.replace(/\s/g, '').replace('🚀', '[U+1F680]');
    const rows = preview.sections.flatMap(({ tables }) => tables.flatMap((table) => table.rows));
    const lines = rows.map((cells) => squeezed(cells.map((cell) => cell.text + (cell.detail ?? '')).join('')));
    expect(lines.length).toBeGreaterThan(30);
    expect(lines.filter((line) => !squeezed(text).includes(line))).toEqual([]);
  });

  test('each script is drawn with its own glyphs, and a character that no font has is shown by its code', () => {
    for (const name of [FORMULA, '<b>', ...SCRIPTS]) expect(text.replaceAll(' ', '')).toContain(name);
    expect(text).toContain('Up [U+1F680]');
    expect(pages[0]).toContain('shown by its code');
  });

  test('pages are numbered, and the one option with a boundary is charted against dates and levels', () => {
    pages.forEach((page, i) => expect(page).toContain(`Page ${i + 1} of ${pages.length}`));
    expect(preview.charted.map(({ position }) => position.terms.label)).toEqual([FORMULA]);
    expect(pages.find((page) => page.includes('Exercise boundaries'))).toMatch(/ 80 .*Jul 2025.*Base .*\+Slump/);
  });
});

test('a saved run is reported with its own figures, whatever was edited since', async () => {
  const run = await service.call('runs.save', { name: 'Close', request: source });
  await service.call('positions.delete', { id: book.rows[0].position.id });
  const [saved, live] = [readCsv(await exported('csv', { source: { runId: run.id } })), readCsv(await exported('csv'))];
  const total = { table: 'totals', measure: 'value' };
  expect(saved.figure(total)).toBe(book.totals.value);
  expect(saved.find({ measure: 'run' }).text).toMatch(/^Close, saved/);
  expect(live.figure(total)).toBeCloseTo(book.totals.value - 1000 * basket.price, 8);
});

test('an empty portfolio makes a report in each format', async () => {
  const request = { source: await sourceFor(service, []) };
  expect(readCsv(await exported('csv', request)).figure({ table: 'totals', measure: 'value' })).toBe(0);
  expect((await readXlsx(await exported('xlsx', request))).Positions[0].Id).toBe('No position was valued.');
  expect((await readPdf(await exported('pdf', request)))[0]).toContain('No position was valued.');
});

test('a bad request names the field and the value', async () => {
  await expect(exported('doc')).rejects.toThrow('format is "doc"');
  await expect(exported('pdf', { source, charts: -1 })).rejects.toThrow('charts is -1');
});
