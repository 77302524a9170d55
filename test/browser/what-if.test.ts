/** The what-if sliders on the sample book's put on two names. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, field, figure, numberIn } = desk;

let browser, server, page, complaints, bookValue, bookDrawing;

const slider = (name) => page.getByRole('slider', { name, exact: true });
const summary = () => page.getByRole('region', { name: 'What-if figures' });
const profit = async () => numberIn(await summary().locator('dd').first().innerText());

/** The book's figure and the what-if's. */
async function compared(name) {
  const row = summary().getByRole('row', { name: new RegExp(`^${name}`) });
  return (await row.first().getByRole('cell').allInnerTexts()).map(numberIn);
}

async function type(label, text) {
  await page.getByLabel(`${label}, typed`).fill(text);
  await desk.settled(page);
}

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
  ({ page, complaints } = await desk.openPage(browser, server.url));
  await desk.openPosition(page, 'Two-name protection');
  bookValue = await desk.fact(page, 'Value');
  bookDrawing = await desk.drawing(figure(page, 'In the plane of two spots'));
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

test('a key moves a slider, and the profit is what the book’s vega foretold', async () => {
  await slider('Volatility').press('ArrowRight');
  await desk.settled(page);
  const [vega] = await compared('Vega');
  expect((await profit()) / (0.5 * vega)).toBeCloseTo(1, 1);
  const [before, after] = await compared('Boundary');
  expect(after).toBeLessThan(before);
  expect(await desk.drawing(figure(page, 'What if: in the plane of two spots'))).not.toBe(bookDrawing);
  expect(await page.getByRole('region', { name: 'Figures', exact: true }).count()).toBe(0);
});

test('the arrow keys read a chart', async () => {
  const chart = figure(page, 'What if: against time');
  await chart.getByRole('img').first().press('ArrowRight');
  await chart.getByText('Exercise below').waitFor();
  const middle = await chart.locator('.chart-tip').innerText();
  await page.keyboard.press('Shift+ArrowRight');
  await expect.poll(() => chart.locator('.chart-tip').innerText(), { timeout: 60_000 }).not.toBe(middle);
  await slider('Spot').focus();
  await chart.getByText('Exercise below').waitFor({ state: 'hidden' });
});

test('a run of keys ends on the last figure; one name is moved by typing, and a slip moves nothing', async () => {
  for (let k = 0; k < 6; k++) await slider('Spot').press('ArrowLeft');
  await field(page, 'Spot of').selectOption('BIRCH');
  await type('Spot', '-60');
  const level = 0.97 * (0.6 * 96.15 * 0.4 + 0.4 * 108.7);
  expect((await compared('Basket level'))[1]).toBeCloseTo(level, 2);
  await summary().getByText('Exercise now', { exact: true }).waitFor();
  expect(await profit()).toBeCloseTo(2500 * (105 - level) - bookValue, 1);
  await type('Spot', '-100');
  await page.getByText('Type a number from −99 to 1,000').waitFor();
  expect((await compared('Basket level'))[1]).toBeCloseTo(level, 2);
  await audit.here(page, 'main');
});

test('time stops at the expiry, the moves become a scenario, and Reset brings back the book’s picture', async () => {
  await slider('Time').press('End');
  await figure(page, 'What if: against time').getByText('This is its expiry day').waitFor();
  await button(page, 'Save as scenario…').click();
  await field(desk.dialog(page), 'Name').fill('Birch falls');
  expect(await field(desk.dialog(page), 'Days forward').inputValue()).toBe('365');
  await desk.submit(page, 'Save');
  await page.getByText('Saved the scenario Birch falls.').waitFor();
  await button(page, 'Reset').click();
  await desk.settled(page);
  expect(await desk.fact(page, 'Value')).toBe(bookValue);
  await expect
    .poll(() => desk.drawing(figure(page, 'In the plane of two spots')), { timeout: 60_000 })
    .toBe(bookDrawing);
});
