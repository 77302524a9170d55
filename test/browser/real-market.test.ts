/** A put and a call on five names with cash dividends and smiles, under a Treasury curve. */
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import { syntheticHistory } from '../support/history.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, csvFile, dialog, fact, field, figure } = desk;
const FIRST_EX_DATES = {
  ASH: '2025-07-08',
  BAY: '2025-07-14',
  ELM: '2025-07-18',
  FIR: '2025-07-24',
  OAK: '2025-07-30',
};
const NAMES = Object.keys(FIRST_EX_DATES);
const YIELDS = 'Date,1 Mo,3 Mo,6 Mo,1 Yr,2 Yr\n06/30/2025,4.25,4.4,4.3,4,3.7';
const quarterly = (first) =>
  [0, 91, 182, 273].map((days) => new Date(Date.parse(first) + days * 86_400_000).toISOString().slice(0, 10));
const DIVIDENDS = [
  'Symbol,Ex-date,Amount',
  ...NAMES.flatMap((name) => quarterly(FIRST_EX_DATES[name]).map((day) => `${name},${day},0.7`)),
].join('\n');

let browser, server, page, complaints, nextLevel;

const notice = () => page.getByRole('note').innerText();
const whatIf = () => page.getByRole('region', { name: 'What-if figures' });

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), startServer(temporaryFolder())]);
  ({ page, complaints } = await desk.openPage(browser, server.url));
  await desk.createPortfolio(page, 'Income');
  await desk.show(page, 'Market');
  await button(page, 'Load a price history…').click();
  const files = { 'closes.csv': syntheticHistory({ names: NAMES }), 'rates.csv': YIELDS, 'dividends.csv': DIVIDENDS };
  const chooser = dialog(page).locator('input[type=file]');
  await chooser.setInputFiles(Object.entries(files).map(([name, text]) => csvFile(name, text)));
  await page.getByLabel('Move the valuation date').check();
  await dialog(page).locator('button.primary[aria-disabled=false]').waitFor();
  await desk.submit(page, 'Save calibration');
  await desk.showTab(page, 'Models');
  for (const name of NAMES) {
    await field(page, `Model of ${name}`).selectOption('CEV');
    await field(page, `Beta of ${name}`).fill('0.6');
  }
  await button(page, 'Save as new version').click();
  await page.getByRole('heading', { name: 'closes · v2', exact: true }).waitFor();
  await desk.show(page, 'Book');
  for (const right of ['Put', 'Call']) {
    const typed = { Label: `Income ${right}`, Expiry: '2026-05-01' };
    await desk.bookOption(page, { names: 'all', weights: 'equal', radios: [right], typed });
  }
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

test('the Book says when each can next be worth exercising, and has no warning', async () => {
  const cells = (column) => Promise.all(['Put', 'Call'].map((right) => desk.cellText(page, `Income ${right}`, column)));
  expect(await cells('To exercise')).toEqual([
    expect.stringMatching(/^from 30 Jul\s+−\d/),
    expect.stringMatching(/^in Apr 2026\s+\+\d/),
  ]);
  expect(await cells('status')).toEqual(['', '']);
});

test('the put names the ex-date that it waits for, and every chart of its boundary is drawn', async () => {
  await desk.openPosition(page, 'Income Put');
  expect(await page.getByRole('region', { name: 'Figures', exact: true }).innerText()).toMatch(/Method\s+Projection/);
  nextLevel = await fact(page, 'Boundary');
  expect(await notice()).toContain(`Not before OAK goes ex on 30 Jul 2025; then below ${nextLevel.toFixed(1)}.`);
  await figure(page, 'In the plane of two spots').getByText('shaded region on 30 Jul 2025').waitFor();
  for (const tab of ['Boundary', 'Mix', 'Surface', 'Boundary Greeks']) {
    await desk.showTab(page, tab);
    const text = await page.getByRole('tabpanel').innerText();
    expect(text, tab).not.toContain('Nothing to show');
    expect(text, tab).not.toContain('Not reliable');
  }
  expect(await figure(page, 'Slope').innerText()).toMatch(/30 Jul 2025[^]*ASH share of ASH \+ BAY/);
  const windows = await figure(page, 'Windows of exercise').locator('tbody tr').allInnerTexts();
  expect(windows).toHaveLength(4);
  expect(windows[0]).toMatch(new RegExp(`^30 Jul to \\d+ Aug 2025\\s+below ${nextLevel.toFixed(2)}`));
  await audit.here(page, '[role=tabpanel]');
});

test('on that ex-date it has a boundary, where it was said to be', async () => {
  await desk.showTab(page, 'Boundary');
  await page.getByLabel('Time, typed').fill('30');
  await desk.settled(page);
  const row = whatIf().getByRole('row', { name: /^Boundary/ });
  const [book, then] = await row.getByRole('cell').allInnerTexts();
  expect([book, then]).toEqual([expect.stringContaining('later'), expect.stringMatching(/^[\d.]+$/)]);
  expect(Math.abs(Number(then) / nextLevel - 1)).toBeLessThan(0.01);
  expect(await whatIf().innerText()).not.toContain('Provisional');
  expect(await page.getByRole('note').count()).toBe(0);
});

test('the call is exercised only on the eve of an ex-date', async () => {
  await desk.openPosition(page, 'Income Call');
  expect(await notice()).toMatch(/Not until just before \w+ goes ex on \d+ \w+ 20\d\d; then above 1\d\d/);
  await desk.showTab(page, 'Boundary Greeks');
  const windows = await figure(page, 'Windows of exercise').getByRole('rowheader').allInnerTexts();
  expect(windows.at(-1)).toBe('Eve of 29 Apr 2026');
  expect(windows.filter((when) => !when.startsWith('Eve of'))).toEqual([]);
});

test('the ticket says why the chosen method cannot value the option', async () => {
  await desk.show(page, 'Book');
  const ticket = await desk.fillTicket(page, {
    names: 'all',
    weights: 'equal',
    chosen: { Method: 'Integral equation' },
  });
  expect(await ticket.getByText('but not valued').innerText()).toMatch(/valued\. This method .+\. Choose Automatic\.$/);
});
