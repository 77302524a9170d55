/** From a trader's own files to a valued book: a price history, an option chain and a broker's positions. */
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { syntheticChain } from '../support/chain.ts';
import { launchChromium } from '../support/chromium.ts';
import { syntheticHistory } from '../support/history.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, cellText, csvFile, dialog, field, gridRow, numberIn } = desk;
const HISTORY = syntheticHistory({ names: ['ASH', 'BAY'], end: '2025-06-30' });
const BAY_SPOT = Number(HISTORY.trim().split(',').at(-1));
const CHAIN = syntheticChain({ name: 'ASH', spot: 100, days: [25, 39] });
const STATEMENT = [
  'Account Number,Symbol,Description,Quantity,Last Price,Last Price Change,Current Value,Type',
  'Z00000777,SPAXX**,HELD IN MONEY MARKET,,,,$1000.00,Cash,',
  'Z00000777, -ASH250808P95,ASH AUG 08 2025 $95 PUT,-20,$1.80,-$0.20,-$3600.00,Margin,',
  'Z00000777,BAY,BAY CORP,300,$90.00,+$0.10,$27000.00,Margin,',
  'Z00000777,ASH.OLD,ASH CORP,50,$100.00,+$0.10,$5000.00,Margin,',
  'Z00000777,BAY,BAY CORP,a few,$90.00,+$0.10,$900.00,Cash,',
].join('\n');

let browser, server, page, complaints;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
  ({ page, complaints } = await desk.openPage(browser, server.url));
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

const readyAction = () => dialog(page).locator('button.primary[aria-disabled=false]');

async function confirm() {
  await readyAction().click();
  await dialog(page).waitFor({ state: 'detached' });
}

async function total(title) {
  await gridRow(page, title).waitFor();
  await desk.settled(page);
  return numberIn(await cellText(page, title, 'Value'));
}

/** As a drop on the window, or as a paste into the open dialog. */
const hand = (type, text) =>
  page.evaluate(
    ([kind, content]) => {
      const { ClipboardEvent, DataTransfer, DragEvent, document } = globalThis;
      const data = new DataTransfer();
      if (kind === 'drop') data.items.add(new File([content], 'Portfolio_Positions.csv'));
      else data.setData('text/plain', content);
      const init = { bubbles: true, dataTransfer: data, clipboardData: data };
      document.activeElement.dispatchEvent(
        kind === 'drop' ? new DragEvent(kind, init) : new ClipboardEvent(kind, init),
      );
    },
    [type, text],
  );

test('a history, a chain and a broker’s file give a book that is valued at the market’s prices', async () => {
  await desk.loadHistory(page, csvFile('closes.csv', HISTORY));
  await confirm();
  await button(page, 'Add a chain, rates or dividends…').click();
  await dialog(page).locator('input[type=file]').setInputFiles(csvFile('chain.csv', CHAIN));
  await page.getByRole('dialog', { name: 'Fit an option chain' }).waitFor();
  await readyAction().click();
  await page.getByText('ASH: Local volatility, fitted to').waitFor();
  await confirm();

  await hand('drop', STATEMENT);
  await field(dialog(page), 'Portfolio name').fill('Desk');
  await readyAction().waitFor();
  expect(await dialog(page).innerText()).toMatch(/Fidelity positions: 3 positions[^]*Line 6: Quantity is "a few"/);
  expect(await desk.accessibilityFaults(page)).toEqual([]);
  await confirm();

  const value = await total('Total of only 2 of 3 positions');
  const [bid, ask] = /ASH250808P00095000,0,0,([\d.]+),([\d.]+)/.exec(CHAIN).slice(1).map(Number);
  const price = numberIn(await cellText(page, 'American put 95 on ASH', 'Price'));
  expect(price).toBeGreaterThanOrEqual(bid);
  expect(price).toBeLessThanOrEqual(ask);
  expect(Math.abs(value - (300 * BAY_SPOT - 2000 * price))).toBeLessThan(2);
});

test('a name without market data stays in view until it is supplied', async () => {
  const before = await total('Total of only 2 of 3 positions');
  expect(await gridRow(page, 'ASH.OLD').innerText()).toContain('Not valued');
  await button(page.getByRole('group', { name: 'Missing market data' }), 'Use another name…').click();
  await field(dialog(page), 'In the calibration').selectOption('ASH');
  await audit.here(page);
  await desk.submit(page, 'Change');
  expect(Math.abs((await total('Total of 3 positions')) - before - 50 * 100)).toBeLessThan(5);
});

test('the same file is not booked again unasked, and an import is undone whole', async () => {
  const before = await total('Total of 3 positions');
  await button(page, 'Import…').click();
  await hand('paste', STATEMENT.replaceAll(',', '\t'));
  await readyAction().click();
  await dialog(page).getByText('Choose what to do').waitFor();
  await audit.here(page, '[role=radiogroup]');
  await page.getByRole('radio', { name: /^Replace/ }).check();
  await confirm();
  await total('Total of only 2 of 3 positions');
  await button(page, 'Undo').click();
  expect(await total('Total of 3 positions')).toBe(before);
});

test('the Book’s export is saved as a file', async () => {
  await button(page, 'Export…').click();
  await page.getByRole('radio', { name: 'CSV' }).check();
  const [download] = await Promise.all([page.waitForEvent('download'), desk.submit(page, 'Export')]);
  expect(download.suggestedFilename()).toBe('Desk.csv');
  expect(readFileSync(await download.path(), 'utf8')).toContain('option,,-20,ASH,1,basket,put,95,2025-08-08,american');
});

test('the six methods are offered on the ticket, and compared on the position', async () => {
  const contract = { names: 'bay', typed: { Label: 'Checked', Expiry: '2025-08-08' }, chosen: { Accuracy: 'Fast' } };
  const ticket = await desk.fillTicket(page, contract);
  expect(await field(ticket, 'Method').locator('option').count()).toBe(7);
  await desk.submit(page, 'Book');
  await desk.openPosition(page, 'Checked');
  await desk.showTab(page, 'Compare methods');
  await button(page, 'Compare methods').click();
  await page.getByRole('tabpanel').getByRole('status').waitFor();
  await desk.settled(page);
  const cells = page.getByRole('region', { name: 'The methods' }).locator('tbody td:first-of-type');
  const prices = (await cells.allInnerTexts()).map(numberIn);
  expect(prices).toHaveLength(6);
  for (const price of prices) expect(price / prices[0]).toBeCloseTo(1, 2);
  expect(await desk.figure(page, 'Boundaries').getByRole('img', { name: 'Boundaries' }).count()).toBe(1);
  expect(await desk.accessibilityFaults(page)).toEqual([]);
});
