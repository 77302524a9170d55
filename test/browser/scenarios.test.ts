/** A trader saves two scenarios, finds them after a restart, compares them, keeps the run, and hedges. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { blackScholes, shares } from '../main/features/risk/scenarios/support.ts';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import { bookAll, openTestService, option } from '../support/service.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, dialog, field, numberIn } = desk;
const MARKUP = '<b>Slump</b>';

/** Of the ten European puts and 500 shares that are booked below; the deep American put is added where it counts. */
const profit = ({ spot = 100, ...rest }) =>
  1000 * (blackScholes('put', { spot, ...rest }) - blackScholes('put', { spot: 100 })) + 500 * (spot - 100);
const SLUMP = profit({ spot: 85, vol: 0.35 });
const WEEK = profit({ days: 358, rate: 0.0525 });

let browser, dataDir, server, page, complaints;

async function start() {
  server = await startServer(dataDir);
  ({ page, complaints } = await desk.openPage(browser, server.url));
  await desk.show(page, 'Scenarios');
}

beforeAll(async () => {
  dataDir = temporaryFolder();
  const service = openTestService(dataDir);
  const deep = option({ label: 'Deep', weights: { BBB: 1 }, strike: 150, quantity: 1 });
  await service.call(
    'settings.update',
    await bookAll(service, 'Desk', [option({ label: 'Puts', exercise: 'european' }), shares('AAA', 500), deep]),
  );
  await service.close();
  browser = await launchChromium();
  await start();
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

async function fillScenario(name, days, shocks) {
  await button(page, 'New scenario').click();
  await field(dialog(page), 'Name').fill(name);
  await field(page, 'Days forward').fill(days);
  for (const [i, { factor, names, size }] of shocks.entries()) {
    if (i > 0) await button(page, 'Add a shock').click();
    await field(page, `Factor of shock ${i + 1}`).selectOption({ label: factor });
    if (names) await field(page, `Names of shock ${i + 1}`).fill(names);
    await field(page, `Size of shock ${i + 1}`).fill(size);
  }
}

/** The figures in the row of a table whose heading starts with `heading`. */
async function figuresIn(region, heading) {
  const rows = page.getByRole('region', { name: region, exact: true }).getByRole('row');
  const row = rows.filter({ has: page.getByRole('rowheader', { name: heading }) }).first();
  return (await row.getByRole('cell').allInnerTexts()).filter((text) => /\d/.test(text)).map(numberIn);
}

test('a slip is pointed out, and two scenarios are saved', async () => {
  await fillScenario(MARKUP, '0', [
    { factor: 'Spot', names: 'aaa', size: '-150' },
    { factor: 'Volatility', names: 'aaa', size: '5' },
  ]);
  await dialog(page).getByText('Must be above −100%').waitFor();
  await audit.here(page);
  await field(page, 'Size of shock 1').fill('-15');
  await desk.submit(page, 'Save');
  await fillScenario('Week', '7', [{ factor: 'Rate', size: '25' }]);
  await desk.submit(page, 'Save');
  await page.getByText('Rates +25 bp; 7 days forward').waitFor();
});

test('after a restart they are compared, with the figures of the closed form', async () => {
  await page.close();
  await server.stop();
  await start();
  for (const name of [MARKUP, 'Week']) expect(await page.getByRole('checkbox', { name }).isChecked()).toBe(true);
  expect(await figuresIn('Totals', /^P&L/)).toEqual([0, Math.round(SLUMP), Math.round(WEEK)]);

  await audit.here(page, 'main');
  await audit.dialogs(page, ['Conventions', 'Save run…']);

  await field(page, 'Changes from').selectOption({ label: 'Week' });
  await audit.tab(page, 'By position');
  expect(await figuresIn('P&L (USD) by position', /^AAA shares/)).toEqual([0, 0, -7500, -7500, 0]);
  await audit.tab(page, 'Boundaries');
  expect(await desk.drawing(desk.figure(page, 'The exercise boundary in each case'))).not.toBe('');
});

test('the heat map, the ladder and the explanation agree with the comparison', async () => {
  await audit.tab(page, 'Heat map');
  expect((await figuresIn('P&L by move', '+5 pt'))[5]).toBe(Math.round(profit({ vol: 0.35 })));
  await audit.tab(page, 'Ladder');
  expect((await figuresIn('P&L by move', '+14 days'))[5]).toBe(Math.round(profit({ days: 351 })));
  await audit.tab(page, 'P&L explain');
  expect((await figuresIn('Causes by position', 'Total')).at(-1)).toBeCloseTo(SLUMP, 0);
  await audit.tab(page, 'Value at risk');
  await page.getByText('No price history', { exact: true }).waitFor();
  await audit.otherTabs(page);
});

test('a saved run stands still while the book is hedged in lots', async () => {
  await desk.showTab(page, 'Summary');
  await button(page, 'Save run…').click();
  await field(dialog(page), 'Name').fill('Close');
  await desk.submit(page, 'Save');

  await desk.show(page, 'Hedges');
  await field(page, 'Lot size (shares)').fill('100');
  await desk.gridRow(page, 'AAA').getByText('Sell 100', { exact: true }).waitFor();
  await desk.settled(page);
  await button(page, 'Book these trades').click();
  await page.getByText('Booked 2 hedge trades').waitFor();

  await desk.show(page, 'Scenarios');
  expect((await figuresIn('Totals', /^P&L/))[1]).toBe(Math.round(SLUMP + 1500));
  await button(page, 'Close').click();
  await button(page, 'Close run').waitFor();
  await desk.settled(page);
  expect((await figuresIn('Totals', /^P&L/))[1]).toBe(Math.round(SLUMP));
});
