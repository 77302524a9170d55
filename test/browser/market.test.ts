/** The Market screen: files of each kind, a matrix that needs repair, models, and two versions side by side. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { syntheticChain } from '../support/chain.ts';
import { launchChromium } from '../support/chromium.ts';
import { syntheticHistory } from '../support/history.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, csvFile, dialog, field, figure, numberIn } = desk;
const HISTORY = syntheticHistory({ names: ['ASH', 'BAY', 'ELM'] }).replace(/\n(2025-06-02),[^,]*/, '\n$1,oops');
const YIELDS = 'Date,1 Mo,6 Mo,1 Yr,5 Yr\n06/27/2025,4.2,4.3,4,3.8\n06/30/2025,4.25,4.3,4,3.8';

let browser, server, page, complaints;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
  ({ page, complaints } = await desk.openPage(browser, server.url));
  await desk.show(page, 'Market');
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

async function choose(opener, files) {
  await button(page, opener).click();
  await dialog(page).locator('input[type=file]').setInputFiles(files);
}

const version = (number) => page.getByRole('heading', { name: `closes · v${number}`, exact: true }).waitFor();

async function saveVersion(number) {
  await button(page, 'Save as new version').click();
  await version(number);
}

/** Once the preview is of the latest choices. */
async function saveFiles(number) {
  await dialog(page).locator('button.primary[aria-disabled=false]').waitFor();
  await desk.submit(page, 'Save calibration');
  await version(number);
}

test('a history and a Treasury curve are previewed, with the bad row, and saved as one calibration', async () => {
  await choose('Load a price history…', [csvFile('closes.csv', HISTORY), csvFile('rates.csv', YIELDS)]);
  await field(dialog(page), 'Estimate').selectOption('ledoit-wolf');
  await page.getByText('Ledoit–Wolf moved the correlations').waitFor();
  expect(await dialog(page).innerText()).toMatch(/closes.csv, line 281: ASH is "oops"[^]*4 yields of 30 Jun 2025/);
  expect(await field(dialog(page), 'Rate (%)').count()).toBe(0);
  await page.getByLabel('Move the valuation date').check();
  await saveFiles(1);
  expect(await field(page, 'Rate (%)').inputValue()).toMatch(/^4.24 → /);
  await desk.settled(page);
  await audit.here(page, 'main');
  await audit.dialogs(page, ['Curve: Rate']);
});

test('keys reach the top bar, leave a field, move down a column and skip a table', async () => {
  const hasFocus = (control) => control.evaluate((element) => element.matches(':focus'));
  await page.keyboard.press('c');
  expect(await hasFocus(field(page.getByRole('banner'), 'Calibration'))).toBe(true);
  await page.keyboard.press('Escape');
  await page.keyboard.press('v');
  expect(await hasFocus(field(page, 'Valuation date'))).toBe(true);

  await field(page, 'Spot of ASH').press('ArrowDown');
  expect(await hasFocus(field(page, 'Spot of BAY'))).toBe(true);
  await page.keyboard.press('F6');
  expect(await page.locator(':focus').innerText()).toMatch(/^Correlation map/);
});

test('pasted dividends raise a question, and join the current calibration', async () => {
  await page.evaluate((text) => {
    const clipboardData = new globalThis.DataTransfer();
    clipboardData.setData('text/plain', text);
    globalThis.document.body.dispatchEvent(new globalThis.ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, 'Symbol\tEx-date\tAmount\nbay\t01/08/2025\t0,5\nbay\t03/11/2025\t0,75\nFIR\t03/11/2025\t1');
  await button(dialog(page), 'day first').click();
  await page.getByText('The dividends of FIR are left out').waitFor();
  await saveFiles(2);
  await audit.dialogs(page, ['Dividends of BAY: 2 cash']);
});

test('impossible correlations are repaired, with what moved on show', async () => {
  await audit.tab(page, 'Edit correlations');
  await field(page, 'One correlation').fill('-0.8');
  await button(page, 'Set every pair').click();
  await button(page, 'Nearest valid matrix…').click();
  const moved = dialog(page).getByRole('row', { name: 'ASH and BAY' });
  await moved.waitFor();
  expect((await moved.getByRole('cell').allInnerTexts()).map(numberIn)).toEqual([-0.8, -0.5, 0.3]);
  await audit.here(page);
  await desk.submit(page, 'Use these');
  await saveVersion(3);
});

test('a chain gives its name a surface, which an edit of the other models keeps', async () => {
  await choose('Add a chain, rates or dividends…', csvFile('chain.csv', syntheticChain({ name: 'ASH' })));
  await page
    .getByRole('dialog', { name: 'Fit an option chain' })
    .locator('button.primary[aria-disabled=false]')
    .click();
  await page.getByText('ASH: Local volatility, fitted to').waitFor();
  await saveFiles(4);
  await desk.showTab(page, 'Models');
  const surface = await desk.drawing(figure(page, 'Volatility of ASH'));
  await field(page, 'Model of BAY').selectOption('CEV');
  await field(page, 'Beta of BAY').fill('0.5');
  await field(page, 'Model of ELM').selectOption('Variance factor');
  await field(page, 'Correlation with the factor of ELM').fill('-0.6');
  for (const label of ['Long-run variance', 'Speed of reversion', 'Volatility of the factor'])
    await page.getByLabel(label).fill('1.5');
  await saveVersion(5);
  await desk.settled(page);
  expect(await desk.drawing(figure(page, 'Volatility of ASH'))).toBe(surface);
  await audit.here(page, '[role=tabpanel]');
});

test('the last version still has its fits and its history, and is compared with the first', async () => {
  await audit.tab(page, 'Source and fit');
  expect(await page.getByRole('region', { name: 'Fits' }).innerText()).toMatch(
    /Price history[^]*par curve[^]*Dividends[^]*Option chain/,
  );
  expect(await page.getByRole('region', { name: 'Kept prices' }).innerText()).toMatch(/ASH\s+299[^]*BAY\s+300/);
  await desk.showTab(page, 'Versions');
  await field(page, 'Compare with closes · v1').check();
  const changes = figure(page, 'From closes · v1 to closes · v5');
  expect(await changes.getByRole('row', { name: 'BAY' }).innerText()).toMatch(/0.00\s+1.25\s+Lognormal → CEV, β 0.50/);
  await desk.settled(page);
  await audit.here(page, '[role=tabpanel]');
  await audit.otherTabs(page);
});

test('a history of another name is handed to the editor for its correlations, and is kept when that saves', async () => {
  await choose(
    'Add a chain, rates or dividends…',
    csvFile('export.csv', syntheticHistory({ names: ['Close'], days: 30 })),
  );
  await field(page, 'Name in export.csv').fill('FIR');
  await page.getByRole('row', { name: /^FIR/ }).waitFor();
  await dialog(page).locator('button.primary[aria-disabled=false]', { hasText: 'Fill in the rest…' }).click();
  await button(page, 'Save as new version').click();
  await field(page, 'One correlation').fill('0');
  await button(page, 'Set the blank pairs').click();
  await saveVersion(6);
  await desk.showTab(page, 'Source and fit');
  expect(await page.getByRole('region', { name: 'Kept prices' }).innerText()).toMatch(/ASH\s+299[^]*FIR\s+30/);
});
