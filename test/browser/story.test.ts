/** A trader's first day: load a history, book a basket put, hedge it, and find it all again after a restart. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { runFrontfix, startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import { syntheticHistory } from '../support/history.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, cellText, field, figure, gridRow, numberIn } = desk;
const HISTORY = syntheticHistory({ names: ['ASH', 'BAY', 'ELM', 'FIR'], end: '2025-06-30' });
const WEIGHTS = { ASH: '0.5', BAY: '0.3', ELM: '0.2' };
const SPOTS = HISTORY.trim().split('\n').at(-1).split(',').slice(1).map(Number);
const STRIKE = Math.round(Object.values(WEIGHTS).reduce((level, weight, i) => level + weight * SPOTS[i], 0));

let browser, dataDir, server, page, complaints, price;

async function start(options) {
  server = await startServer(dataDir);
  ({ page, complaints } = await desk.openPage(browser, server.url, options));
}

/** Stands in for Electron's preload: the page finds `window.frontfix`, and the test can send it a menu command. */
const throughBridge = (fresh) =>
  fresh.addInitScript(() => {
    const socket = new WebSocket(new URL('service', globalThis.location.href).href.replace('http', 'ws'));
    const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
    globalThis.frontfix = {
      send: (message) => void opened.then(() => socket.send(message)),
      listen(listener) {
        socket.addEventListener('message', ({ data }) => listener(data));
        globalThis.chooseFromMenu = (command) => listener(JSON.stringify({ type: 'command', command }));
      },
    };
  });

beforeAll(async () => {
  [browser, dataDir] = [await launchChromium(), temporaryFolder()];
  await start();
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

/** The same option by the command line, from the file itself: no date or percentage passes through the screens. */
async function commandLineResult() {
  const file = join(temporaryFolder(), 'closes.csv');
  writeFileSync(file, HISTORY);
  const { assets, correlation } = JSON.parse((await runFrontfix(['calibrate', file])).stdout).market;
  const job = {
    contract: {
      payoff: 'basket',
      right: 'put',
      strike: STRIKE,
      weights: Object.values(WEIGHTS).map(Number),
      expiry: 183 / 365,
    },
    market: {
      rate: 0.04,
      assets: assets.slice(0, 3),
      correlation: correlation.slice(0, 3).map((row) => row.slice(0, 3)),
    },
    outputs: ['greeks', 'boundary'],
  };
  return JSON.parse((await runFrontfix(['value', '-'], { input: JSON.stringify(job) })).stdout);
}

test('the first start shows a valued sample book that flags what is due for exercise', async () => {
  await gridRow(page, /Total of \d+ positions/).waitFor();
  await desk.settled(page);
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toContain('synthetic');
  expect(await page.getByRole('list', { name: 'Exercise alerts' }).innerText()).toMatch(/Exercise now[^]*ex-dividend/);

  const values = () =>
    page
      .locator('[row-id]:not([row-id=total])')
      .evaluateAll((rows) =>
        rows.map((row) => [Number(row.ariaRowIndex), row.querySelector('[col-id=Value]').textContent]),
      );
  const inOrder = async () => (await values()).sort(([a], [b]) => a - b).map(([, text]) => numberIn(text));
  const unsorted = await inOrder();
  const sum = unsorted.reduce((a, b) => a + b);
  expect(Math.abs(numberIn(await cellText(page, 'Total of', 'Value')) - sum)).toBeLessThan(unsorted.length);
  await page.getByRole('columnheader', { name: /^Value/ }).click();
  await expect.poll(inOrder).toEqual(unsorted.toSorted((a, b) => a - b));
  await audit.here(page);
  await audit.dialogs(page, ['Keys', 'New portfolio', 'Export…']);
});

test('a dropped file that is no history is refused, and one whose dates are ambiguous raises a question', async () => {
  async function drop(target, text) {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new globalThis.DataTransfer();
      transfer.items.add(new File([content], 'dropped.csv'));
      return transfer;
    }, text);
    await target.dispatchEvent('drop', { dataTransfer });
  }
  await drop(page.getByRole('main'), 'Dear all,\nplease find attached');
  expect(await desk.dialog(page).getByRole('alert').innerText()).toContain('dropped.csv');

  const rows = Array.from({ length: 9 }, (_, i) => `0${i + 1}/03/2025,${100 + (i % 3)}`);
  await drop(button(page, 'Choose files…'), ['date,OAK', ...rows].join('\n'));
  await page.getByRole('group', { name: 'A question' }).getByRole('button', { name: /^day/i }).click();
  expect(await gridRow(desk.dialog(page), 'OAK').innerText()).toContain('9 Mar 2025');
  await desk.submit(page, 'Cancel');
});

test('a history is previewed and saved; positions on names that it lacks stay in view with the reason', async () => {
  await desk.loadHistory(page, desk.csvFile('closes.csv', HISTORY));
  expect(await desk.dialog(page).innerText()).toContain('4 names fitted to 252 daily returns');
  await audit.here(page);
  await desk.submit(page, 'Save calibration');
  await page.getByRole('heading', { name: 'closes · v1' }).waitFor();
  await desk.settled(page);
  expect(Number(await field(page, 'Spot of FIR').inputValue())).toBeCloseTo(SPOTS[3], 1);

  await desk.show(page, 'Book');
  expect(await gridRow(page, 'Deep put').innerText()).toMatch(/Not valued[^]*LARCH/);
  await page.getByText(/leaves out \d+ positions/i).waitFor();

  await desk.show(page, 'Scenarios');
  await page.getByText('No position has a value').waitFor();
});

test('a three-name put shows the price, boundary and hedge that the command line gives', async () => {
  await desk.createPortfolio(page, 'Desk');
  const typed = { Strike: String(STRIKE), Expiry: '2025-12-30', Quantity: '10', Label: 'Protection' };
  await desk.bookOption(page, { names: 'ash bay elm', weights: WEIGHTS, typed });
  const expected = await commandLineResult();
  expect(expected.exerciseNow).toBe(false);
  price = await cellText(page, 'Protection', 'Price');
  expect(Math.abs(numberIn(price) - expected.price)).toBeLessThan(0.001);
  expect(Math.abs(numberIn(await cellText(page, 'Protection', 'Value')) - 1000 * expected.price)).toBeLessThan(1);

  await desk.openPosition(page, 'Protection');
  expect(await desk.fact(page, 'Boundary USD')).toBeCloseTo(expected.boundary.level, 1);
  expect(await desk.fact(page, 'Delta in BAY')).toBeCloseTo(1000 * expected.delta[1], 0);
  expect(await desk.fact(page, 'Theta')).toBeCloseTo((1000 * expected.theta) / 365, 0);

  await desk.show(page, 'Hedges');
  const shares = Math.round(-1000 * expected.delta[0]);
  expect(await gridRow(page, 'ASH').innerText()).toContain(`Buy ${shares}`);
  await audit.here(page, 'main');
});

test('every chart of the position is drawn', async () => {
  await desk.show(page, 'Position');
  const plane = figure(page, 'In the plane of two spots');
  const today = await desk.drawing(plane);
  await field(plane, 'Date').press('End');
  await plane.getByText('30 Dec 2025, expiry').waitFor();
  await expect.poll(() => desk.drawing(plane)).not.toBe(today);

  await audit.here(page, 'main');

  const charts = {
    Boundary: ['Against time', 'In the plane of two spots'],
    Mix: ['Against the mix', 'Over every mix'],
    Surface: ['Boundary surface'],
    'Boundary Greeks': ['Drift', 'Slope', 'Curvature'],
    'Spot profile': ['Price', 'Delta', 'Gamma'],
    'Greeks by name': ['Gamma matrix', 'Correlation risk'],
    Convergence: ['Convergence'],
  };
  for (const [tab, titles] of Object.entries(charts)) {
    await audit.tab(page, tab);
    for (const title of titles)
      expect(await figure(page, title).getByRole('img', { name: title }).count(), title).toBe(1);
  }
  await audit.otherTabs(page);
});

test('the history gives a value at risk', async () => {
  await desk.show(page, 'Scenarios');
  await audit.tab(page, 'Value at risk');
  expect(await desk.fact(page, 'Expected shortfall')).toBeGreaterThan(await desk.fact(page, 'Value at risk'));
});

test('the hedge trades can be booked, which leaves the book flat', async () => {
  await desk.show(page, 'Hedges');
  await button(page, 'Book these trades').click();
  await page.getByText('Booked 3 hedge trades').waitFor();
  await desk.settled(page);
  expect(await page.getByRole('cell', { name: 'Flat' }).count()).toBe(3);
});

test('the keyboard alone duplicates, deletes, undoes and leaves the grid', async () => {
  await page.keyboard.press('1');
  await gridRow(page, 'Protection').locator('[col-id=position]').focus();
  const steps = [
    ['d', 5],
    ['Delete', 4],
    ['Control+z', 5],
    ['Control+z', 4],
  ];
  for (const [key, positions] of steps) {
    await page.keyboard.press(key);
    await gridRow(page, `Total of ${positions} positions`).waitFor();
    await desk.settled(page);
  }
  expect(await gridRow(page, 'Protection').count()).toBe(1);

  await gridRow(page, 'Protection').locator('[col-id=position]').click();
  await page.keyboard.press('Tab');
  expect(await page.locator(':focus').innerText()).toBe('What these figures mean');
});

test('after a restart everything is as it was left', async () => {
  await field(page, 'Theme').selectOption('Dark');
  await page.reload();
  await page.locator('html[data-theme=dark]').waitFor();
  await server.stop();
  await page.getByRole('alert').getByText('Frontfix has stopped').waitFor();
  await page.close();
  await start({ prepare: throughBridge });

  await gridRow(page, 'Total of 4 positions').waitFor();
  expect(await cellText(page, 'Protection', 'Price')).toBe(price);
  expect(await field(page, 'Valuation date').inputValue()).toBe('2025-06-30');
  expect(await field(page, 'Calibration').locator('option:checked').innerText()).toContain('closes');
  expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
});

test('the native menu reaches the screens over the bridge', async () => {
  await page.evaluate(() => globalThis.chooseFromMenu({ name: 'show', screen: 'hedges' }));
  await page.getByRole('heading', { name: 'Hedges' }).waitFor();
  await page.evaluate(() => globalThis.chooseFromMenu({ name: 'new-position' }));
  expect(await desk.dialog(page).getByRole('heading').innerText()).toBe('New position in Desk');
});
