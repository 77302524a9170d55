/** A trader saves two scenarios, restarts, compares them and exports the report; and copies tables and saves charts. */
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { BASKET, blackScholes, shares } from '../main/features/risk/scenarios/support.ts';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import { readCsv, readPdf, readXlsx } from '../support/reports.ts';
import { bookAll, openTestService, option } from '../support/service.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, dialog, field, numberIn } = desk;
const MOVES = { '<b>Slump': -15, '=上昇': 10 };
const PRICE = blackScholes('put', { spot: 100 });

let browser, dataDir, server, page, complaints;

async function start() {
  server = await startServer(dataDir);
  const options = { locale: 'en-US', permissions: ['clipboard-read', 'clipboard-write'] };
  ({ page, complaints } = await desk.openPage(browser, server.url, options));
  await desk.show(page, 'Scenarios');
}

beforeAll(async () => {
  dataDir = temporaryFolder();
  const service = openTestService(dataDir);
  const positions = [
    option({ label: '=cmd()', exercise: 'european' }),
    option({ ...BASKET, label: 'Basket', accuracy: 'fast' }),
    shares('GONE', 5),
  ];
  await service.call('settings.update', await bookAll(service, 'Desk/1', positions));
  await service.close();
  browser = await launchChromium();
  await start();
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

const region = (name) => page.getByRole('region', { name, exact: true });

async function downloaded(control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** What `action` puts on the clipboard, as rows by heading. */
async function copied(action) {
  const read = () => page.evaluate(() => navigator.clipboard.readText());
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await action();
  await expect.poll(read, { timeout: 60_000 }).not.toBe('');
  const [headings, ...rows] = (await read())
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(headings.map((heading, i) => [heading, cells[i]])));
}

/** The share of the middle of a saved chart that is strongly coloured. */
async function colouredShare(chart) {
  const { name, bytes } = await downloaded(chart.getByRole('button', { name: 'Save image' }));
  expect(name).toMatch(/\.png$/);
  return page.evaluate(async (base64) => {
    const image = Object.assign(new globalThis.Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const pen = new globalThis.OffscreenCanvas(100, 100).getContext('2d');
    pen.drawImage(image, 0, 0, 100, 100);
    const { data } = pen.getImageData(20, 20, 60, 60);
    const pixels = Array.from({ length: 3600 }, (_, i) => data.slice(4 * i, 4 * i + 3));
    return pixels.filter((rgb) => Math.max(...rgb) - Math.min(...rgb) > 25).length / pixels.length;
  }, bytes.toString('base64'));
}

test('two scenarios outlive a restart, and each format has the profits that were compared', async () => {
  for (const [name, move] of Object.entries(MOVES)) {
    await button(page, 'New scenario').click();
    await field(dialog(page), 'Name').fill(name);
    await field(page, 'Size of shock 1').fill(String(move));
    await desk.submit(page, 'Save');
  }
  await page.close();
  await server.stop();
  await start();
  const profits = region('Totals')
    .getByRole('row')
    .filter({ hasText: /^P&L(?! error)/ })
    .getByRole('cell');
  await profits.first().waitFor();
  const compared = (await profits.allInnerTexts()).filter((text) => /[1-9]/.test(text)).map(numberIn);
  expect(compared).toHaveLength(2);

  await desk.show(page, 'Reports');
  await region('Left out').getByText('no figures for GONE').waitFor();
  await audit.here(page, 'main');
  await audit.otherTabs(page);
  await desk.showTab(page, 'Scenarios');
  const files = {};
  for (const format of ['CSV', 'Excel', 'PDF']) files[format] = await downloaded(button(page, `Export ${format}`));
  expect(Object.values(files).map(({ name }) => name)).toEqual(
    ['csv', 'xlsx', 'pdf'].map((end) => `Desk_1 2025-01-02.${end}`),
  );

  const [csv, sheets, pages] = [
    readCsv(files.CSV.bytes),
    await readXlsx(files.Excel.bytes),
    await readPdf(files.PDF.bytes),
  ];
  for (const [i, [name, move]] of Object.entries(MOVES).entries()) {
    const total = csv.figure({ table: 'scenarios', scenario: `'${name}`, measure: 'pnl' });
    expect(Math.round(total)).toBe(compared[i]);
    expect(sheets.Scenarios[i + 1]).toMatchObject({ Scenario: name, 'P&L (USD)': total });
    const put = sheets['P&L by position'][0][`${name} (USD)`];
    expect(put).toBeCloseTo(1000 * (blackScholes('put', { spot: 100 + move }) - PRICE), 6);
    const shown = await region('Scenarios').getByRole('row').filter({ hasText: name }).innerText();
    expect(shown).toContain(Math.abs(compared[i]).toLocaleString('en-US'));
    expect(pages.join('').replace(/\s/g, '')).toContain(shown.replace(/\s/g, ''));
  }
});

test('a table copies by its button, with figures in full and names as text', async () => {
  await desk.showTab(page, 'Positions');
  const [put] = await copied(async () => {
    await region('Positions').getByText('Basket').hover();
    await button(page, 'Copy table').click();
  });
  expect(put.Position).toMatch(/^'=cmd\(\)/);
  expect(put.Expiry).toBe('2 Jan 2026');
  expect(Number(put['Price (USD)'])).toBeCloseTo(PRICE, 9);
});

test("the Book's grid copies by the keyboard, with the reason for a row without figures", async () => {
  await desk.show(page, 'Book');
  const [put, basket, gone, total] = await copied(async () => {
    await desk.gridRow(page, 'Basket').locator('[col-id=position]').click();
    await page.keyboard.press('ControlOrMeta+c');
  });
  expect(put.Position).toBe("'=cmd()");
  expect(Number(put['Value (USD)'])).toBeCloseTo(1000 * PRICE, 6);
  expect(basket['To exercise (% move)']).toMatch(/^-\d+(\.\d)?%$/);
  expect(gone).toMatchObject({ 'Value (USD)': '', Note: 'The calibration has no figures for GONE.' });
  expect(total.Position).toBe('Total of only 2 of 3 positions');
  expect(Number(total['Value (USD)'])).toBeCloseTo(Number(put['Value (USD)']) + Number(basket['Value (USD)']), 6);
});

test('a flat chart and a surface each save as an image', async () => {
  await desk.openPosition(page, 'Basket');
  const chart = page.getByRole('tabpanel').getByRole('figure').first();
  expect(await colouredShare(chart)).toBeGreaterThan(0.05);
  await desk.showTab(page, 'Surface');
  expect(await colouredShare(desk.figure(page, 'Boundary surface'))).toBeGreaterThan(0.05);
});
