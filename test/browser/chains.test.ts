/** Fitting an option chain: the dialog's questions, its charts and lists, and the fit that reaches the calibration. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { smileVol, syntheticChain } from '../support/chain.ts';
import { launchChromium } from '../support/chromium.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, field, figure } = desk;
const PUTS = syntheticChain({ layout: 'yfinance', rights: ['put'], days: [18, 39] }).replace(
  /(XYZ250718P00102500,.*?,1\.0,)([\d.]+),([\d.]+)/,
  '$1$3,$2',
);

let browser, server;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
});

afterAll(() => Promise.all([browser?.close(), server?.stop()]));

test('a chain of puts asks for what it lacks, shows its fit, and becomes a calibration', async () => {
  const { page, complaints } = await desk.openPage(browser, server.url);
  await desk.show(page, 'Market');
  await page.getByRole('button', { name: /^Add a chain/ }).click();
  await desk.dialog(page).locator('input[type=file]').setInputFiles(desk.csvFile('puts.csv', PUTS));
  const dialog = page.getByRole('dialog', { name: 'Fit an option chain' });

  await dialog.getByText('The file has no spot for XYZ on 2025-06-30').waitFor();
  await field(dialog, 'Spot').fill('-100');
  await dialog.getByText('Must be above 0').waitFor();
  await field(dialog, 'Spot').fill('100');
  await field(dialog, 'Rate (%)').fill('4');

  const models = dialog.getByRole('table', { name: 'Models' });
  expect(await models.getByRole('row', { name: 'Local volatility' }).innerText()).toMatch(/0\.\d\d\s+100%/);
  await desk.settled(page);
  await audit.here(page);
  const localErrors = await desk.drawing(figure(page, 'Error'));
  await dialog.getByRole('radio', { name: 'CEV' }).check();
  await expect.poll(() => desk.drawing(figure(page, 'Error'))).not.toBe(localErrors);
  expect(await desk.fact(dialog, 'Beta')).toBeLessThan(0);

  await audit.tab(page, 'Quotes');
  const cells = await dialog.getByRole('row', { name: '95.00 put' }).getByRole('cell').allInnerTexts();
  expect(Math.abs(Number(cells[5]) - 100 * smileVol(0.95))).toBeLessThan(0.1);
  await dialog.getByRole('tab', { name: /^Left out/ }).click();
  expect(await dialog.getByRole('row', { name: 'the bid is above the ask' }).innerText()).toContain('puts.csv, line 9');
  await audit.here(page, '[role=tabpanel]');
  await audit.otherTabs(page);

  // A fit that no longer answers to the fields is not handed on.
  await field(dialog, 'Rate (%)').fill('four');
  await button(dialog, 'Use this fit').click();
  await dialog.getByText('Correct the marked fields').waitFor();
  await field(dialog, 'Rate (%)').fill('4');
  await desk.settled(page);

  await button(dialog, 'Dividends of XYZ: None').click();
  const dividends = page.getByRole('dialog', { name: 'Cash dividends of XYZ' });
  await button(dividends, 'Add a dividend').click();
  await field(dividends, 'Ex-date 1').fill('2025-09-15');
  await dividends.getByLabel(/^Amount .* 1$/).fill('0.5');
  await button(dividends, 'Close').click();
  await desk.settled(page);
  await button(dialog, 'Use this fit').click();
  await desk.submit(page, 'Save calibration');
  await page.getByRole('heading', { name: /^puts/ }).waitFor();
  expect(Number(await field(page, 'Spot of XYZ').inputValue())).toBe(100);
  await button(page, 'Dividends of XYZ: 1 cash').waitFor();
  await desk.showTab(page, 'Source and fit');
  expect(await page.getByRole('region', { name: 'Fits' }).innerText()).toContain('CEV');
  expect(complaints).toEqual([]);
});

test('the questions about a chain’s cells are asked together', async () => {
  const { page } = await desk.openPage(browser, server.url);
  await desk.show(page, 'Market');
  await page
    .getByRole('button', { name: /^Add a chain/ })
    .first()
    .click();
  const text = 'type;expiry;strike;bid;ask\nput;02/04/2027;100;1,125;1,250';
  await desk.dialog(page).locator('input[type=file]').setInputFiles(desk.csvFile('unclear.csv', text));
  const dialog = page.getByRole('dialog', { name: 'Fit an option chain' });
  const questions = dialog.getByRole('group', { name: 'A question' });
  await questions.nth(1).waitFor();
  await questions.last().getByRole('button').first().click();
  await questions.nth(1).waitFor({ state: 'detached' });
  await questions.getByRole('button').first().click();
  await field(dialog, 'Quote date').waitFor();
  expect(await questions.count()).toBe(0);
});
