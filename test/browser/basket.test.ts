/** A basket of twenty names: booked in a few clicks, sliced, and verified. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import { syntheticHistory } from '../support/history.ts';
import * as desk from './desk.ts';

const { button, fact, field, figure } = desk;
const NAMES = Array.from({ length: 20 }, (_, i) => `S${String(i + 1).padStart(2, '0')}`);

let browser, server, page, complaints;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
  ({ page, complaints } = await desk.openPage(browser, server.url));
  await desk.createPortfolio(page, 'Index');
  await desk.loadHistory(page, desk.csvFile('twenty.csv', syntheticHistory({ names: NAMES })));
  await desk.submit(page, 'Save calibration');
  await desk.show(page, 'Book');
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

test('all the names, equal values and an at-the-money strike take three clicks', async () => {
  const typed = { Label: 'Index put', Expiry: '2025-09-30' };
  const ticket = await desk.fillTicket(page, { names: 'all', weights: 'equal', typed, chosen: { Accuracy: 'Fast' } });
  expect(await ticket.getByRole('cell', { name: '5.00', exact: true }).count()).toBe(20);
  expect(await ticket.getByLabel('Strike').inputValue()).toBe('100');
  // Near enough to the boundary for one name alone to reach it.
  await ticket.getByLabel('Strike').fill('110');
  await desk.submit(page, 'Book');
  await desk.openPosition(page, 'Index put');
  expect(await fact(page, 'Basket level')).toBe(100);
  expect(await fact(page, 'To exercise')).toBeLessThan(0);
});

test('the slice moves to any two names, and each name has its own distance to exercise', async () => {
  const plane = figure(page, 'In the plane of two spots');
  await field(page, 'Slice through').selectOption('S07');
  await field(page, 'and through').selectOption('S15');
  await plane.getByText('S07 spot (USD)').waitFor();
  await plane.getByText('S15 spot (USD)').waitFor();
  const moves = figure(page, 'One name at a time');
  expect(await moves.getByRole('rowheader').count()).toBe(20);
  const alone = desk.numberIn(await moves.getByRole('cell').first().innerText());
  expect(alone).toBeLessThan(10 * (await fact(page, 'To exercise')));

  await desk.showTab(page, 'Mix');
  await figure(page, 'Against the mix').getByText('S07 share of S07 + S15').waitFor();
});

test('the gamma matrix labels every name', async () => {
  await desk.showTab(page, 'Greeks by name');
  await page.getByRole('radio', { name: 'Gamma matrix' }).check();
  await desk.settled(page);
  const labels = await figure(page, 'Gamma matrix').locator('svg text').allTextContents();
  expect(labels.toSorted()).toEqual(NAMES.flatMap((name) => [name, name]));
});

test('a verification can be cancelled, and when it finishes its bounds hold the price', async () => {
  await button(page, 'Verify').click();
  await page.getByRole('progressbar', { name: 'Verification' }).waitFor();
  await button(page, 'Cancel').click();
  await button(page, 'Verify this price').click();
  await page.getByText('The price lies within its bounds').waitFor();
  await desk.settled(page);

  const bounds = page.getByRole('region', { name: 'Bounds' });
  const [lower, price, upper] = [
    await fact(bounds, 'Lower'),
    await fact(bounds, /^Price/),
    await fact(bounds, 'Upper'),
  ];
  expect(Math.abs(lower / price - 1)).toBeLessThan(0.02);
  expect(Math.abs(upper / price - 1)).toBeLessThan(0.02);

  const spread = async (rebalancing) =>
    desk.numberIn(await desk.gridRow(page, rebalancing).getByRole('cell').nth(1).innerText());
  expect(await spread('Daily')).toBeLessThan(await spread('Weekly'));
  expect(await fact(page, 'Chance of early exercise')).toBeGreaterThan(0);
  expect(await desk.accessibilityFaults(page)).toEqual([]);
});

test('a verification is marked stale once the date has moved', async () => {
  await field(page, 'Valuation date').fill('2025-07-01');
  await page.getByText('has changed since this verification').waitFor();
  expect(await button(page, 'Verify again').isVisible()).toBe(true);
});
