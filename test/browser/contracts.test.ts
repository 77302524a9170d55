/** Contracts as they trade: a market typed in with curves and dividends, and every kind of option that the ticket books. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, cellText, dialog, field, figure, gridRow, numberIn } = desk;
const MARKUP = '<img src=x id=planted>';

let browser, server, page, complaints;

/** As on a remote desktop. */
const withoutWebGl = (fresh) =>
  fresh.addInitScript(() => {
    const { prototype } = globalThis.HTMLCanvasElement;
    const { getContext } = prototype;
    prototype.getContext = function (kind, ...rest) {
      return kind.includes('webgl') ? null : getContext.call(this, kind, ...rest);
    };
  });

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
  ({ page, complaints } = await desk.openPage(browser, server.url, { prepare: withoutWebGl }));
  await desk.createPortfolio(page, 'Exotics');
  await field(page, 'Valuation date').fill('2025-06-30');
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

async function fill(scope, texts) {
  for (const [label, text] of Object.entries(texts)) await field(scope, label).fill(text);
}

const priceOf = async (label) => numberIn(await cellText(page, label, 'Price'));
const book = (Label, { typed, ...contract }) =>
  desk.bookOption(page, {
    chosen: { Accuracy: 'Fast' },
    ...contract,
    typed: { Label, Expiry: '2025-12-30', ...typed },
  });

test('a market is typed in, with a volatility curve and a cash dividend; a slip is marked and nothing is lost', async () => {
  await desk.show(page, 'Market');
  await button(page, 'Type in a new one').click();
  await fill(page, { 'Calibration name': 'Typed', 'Rate (%)': '5' });
  for (const [i, [name, spot, vol]] of [
    ['OAK', '100', '30'],
    [MARKUP, '90', '-25'],
    ['PAYER', '120', '20'],
  ].entries()) {
    if (i > 0) await button(page, 'Add a name').click();
    await fill(page, { [`Name ${i + 1}`]: name, [`Spot of ${name}`]: spot, [`Volatility of ${name} (%)`]: vol });
  }
  await button(page, 'Curve: Volatility of OAK').click();
  for (let step = 0; step < 2; step++) await button(dialog(page), 'Add a step').click();
  await fill(dialog(page), { 'Until 1': '2025-09-30', 'Forward (%) 2': '20' });
  await desk.submit(page, 'Close');
  await page.getByRole('button', { name: 'Dividends of PAYER' }).click();
  await button(dialog(page), 'Add a dividend').click();
  await fill(dialog(page), { 'Ex-date 1': '2025-07-03', 'Amount (USD) 1': '4' });
  await desk.submit(page, 'Close');
  await desk.showTab(page, 'Edit correlations');
  await field(page, 'One correlation').fill('0.4');
  await button(page, 'Set every pair').click();

  await button(page, 'Save calibration').click();
  const mistyped = field(page, `Volatility of ${MARKUP} (%)`);
  await mistyped.and(page.locator('[aria-invalid=true]:focus')).waitFor();
  await mistyped.fill('25');
  await button(page, 'Save calibration').click();
  await page.getByRole('heading', { name: 'Typed · v1' }).waitFor();
  expect(await field(page, 'Volatility of OAK (%)').inputValue()).toBe('30.00 → 20.00');
});

test('the ticket marks what is wrong beside each field, and books nothing until it is mended', async () => {
  await desk.show(page, 'Book');
  await page.keyboard.press('n');
  const ticket = dialog(page);
  await button(ticket, 'Book').click();
  await ticket.getByText('Choose at least one name').waitFor();

  await ticket.getByRole('checkbox', { name: 'OAK' }).check();
  await fill(ticket, { 'Strike (USD)': '99,5', 'Weight of OAK': 'half', 'Multiplier (units per contract)': '-100' });
  await ticket.getByText('Must be above 0').waitFor();
  const marked = await ticket
    .locator('[aria-invalid=true]')
    .evaluateAll((inputs) => inputs.map((input) => input.value));
  expect(marked).toEqual(['half', '99,5', '-100']);
  await ticket.getByText('Use a point for decimals').waitFor();
  expect(await desk.accessibilityFaults(page)).toEqual([]);

  await page.keyboard.press('Escape');
  await page.getByText('This portfolio is empty').waitFor();
});

test('worst-of, best-of, Bermudan, and zero and negative strikes are booked and priced consistently', async () => {
  const pair = `OAK, ${MARKUP}`;
  const put = { typed: { Strike: '100' } };
  await book('Vanilla', { names: 'OAK', ...put });
  await book('Worst', { names: pair, radios: ['Worst-of'], ...put });
  await book('Highest', { names: pair, radios: ['Best-of'], ...put });
  await book('Exchange', { names: pair, weights: { OAK: '-1' }, typed: { Strike: '0' } });
  await book('Below zero', { names: pair, weights: { OAK: '-1' }, typed: { Strike: '-5' } });
  await book('At the end', { names: 'OAK', radios: ['European'], ...put });
  const typed = { Label: 'Monthly', Strike: '100', Expiry: '2025-12-30' };
  const chosen = { Method: 'Obstacle (grid)', Accuracy: 'High' };
  const ticket = await desk.fillTicket(page, { names: 'OAK', radios: ['Bermudan'], typed, chosen });
  await button(ticket, 'Generate').click();
  await audit.here(page);
  await desk.submit(page, 'Book');
  await desk.settled(page);
  await button(page, 'New position').click();
  await ticket.getByRole('radio', { name: 'Shares', exact: true }).check();
  await audit.here(page);
  await button(ticket, 'Cancel').click();
  await ticket.waitFor({ state: 'detached' });

  // Each right is worth more than the one before it.
  const prices = [];
  for (const label of ['Highest', 'At the end', 'Monthly', 'Vanilla', 'Worst']) prices.push(await priceOf(label));
  expect(prices).toEqual([...new Set(prices)].sort((a, b) => a - b));
  expect(await priceOf('Below zero')).toBeLessThan(await priceOf('Exchange'));
});

test('they are stored: after a reload the ticket opens as it was booked', async () => {
  await page.reload();
  await gridRow(page, 'Total of 7 positions').waitFor();
  await desk.openPosition(page, 'Monthly');
  await desk.showTab(page, 'Boundary');
  expect(await page.getByRole('region', { name: 'Figures' }).innerText()).toContain('Obstacle (grid)');
  await figure(page, 'Against time').getByText('Boundary on an exercise date').waitFor();

  await button(page, 'Edit').click();
  const dates = await dialog(page)
    .getByLabel(/^Exercise date \d/)
    .evaluateAll((inputs) => inputs.map((input) => input.value));
  expect(dates).toEqual(['2025-07-30', '2025-08-29', '2025-09-30', '2025-10-30', '2025-11-28', '2025-12-30']);
  expect(await field(dialog(page), 'Accuracy').inputValue()).toBe('high');
  await page.keyboard.press('Escape');
});

test('the Book warns ahead of an ex-date, and the chart marks it', async () => {
  await desk.show(page, 'Book');
  await book('Written call', { names: 'PAYER', radios: ['Call'], typed: { Strike: '80', Quantity: '-5' } });
  expect(await cellText(page, 'Written call', 'status')).toBe('Ex-date ahead');
  expect(await page.getByRole('list', { name: 'Exercise alerts' }).innerText()).toMatch(/PAYER.*assign/);
  await desk.openPosition(page, 'Written call');
  await figure(page, 'Against time').getByText('Ex-dividend date').waitFor();
});

test('markup in a name stays text in the grid, the charts and their tooltips', async () => {
  await desk.show(page, 'Book');
  await gridRow(page, 'Worst').first().locator('[col-id=position]').hover();
  await page.locator('.ag-tooltip', { hasText: MARKUP }).waitFor();
  await desk.openPosition(page, 'Exchange');
  await desk.showTab(page, 'Greeks by name');
  await figure(page, 'Gamma matrix')
    .getByRole('img', { name: 'Gamma' })
    .hover({ position: { x: 350, y: 80 } });
  await page.locator('.chart-tip', { hasText: MARKUP }).waitFor();
  expect(await page.locator('#planted').count()).toBe(0);
});

test('without WebGL the surface says so', async () => {
  await field(page, 'Position').selectOption('Highest');
  await desk.showTab(page, 'Surface');
  expect(await figure(page, 'Boundary surface').innerText()).toContain('needs WebGL');
});

test('an edit to the market is saved as a new version, and the old one still gives the old price', async () => {
  await desk.show(page, 'Book');
  const before = await priceOf('Vanilla');
  await desk.show(page, 'Market');
  await field(page, 'Spot of OAK').fill('105');
  await button(page, 'Save as new version').click();
  await page.getByRole('heading', { name: 'Typed · v2' }).waitFor();
  await desk.show(page, 'Book');
  expect(await priceOf('Vanilla')).toBeLessThan(before);
  await field(page, 'Calibration').selectOption('Typed · v1');
  await desk.settled(page);
  expect(await priceOf('Vanilla')).toBe(before);
});
