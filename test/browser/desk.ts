/** The app in a browser, driven as a trader would: by what the screen says. */
import axe from 'axe-core';

/** Only a hang should time out. */
const PATIENCE_MS = 170_000;

/** `complaints` collects console errors, uncaught errors and breaches of the content security policy. */
export async function openPage(browser, url, { prepare = async () => undefined, ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  const complaints = [];
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.stack));
  await page.addInitScript(() => {
    globalThis.addEventListener('securitypolicyviolation', (event) =>
      console.error(`${event.violatedDirective}: ${event.blockedURI}`),
    );
  });
  await prepare(page);
  await page.goto(url);
  await page.getByRole('navigation').waitFor();
  return { page, complaints };
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const dialog = (page) => page.getByRole('dialog');
export const figure = (page, name) => page.getByRole('figure', { name, exact: true });

/** A figure as the screen prints it. */
export const numberIn = (text) => Number(/[−+]?[\d,]*\.?\d+/.exec(text)[0].replace('−', '-').replaceAll(',', ''));

/** Waits until nothing on the screen is being computed or is still to be drawn. */
export function settled(page) {
  return page.waitForFunction(() => {
    const { document } = globalThis;
    const drawn = [...document.querySelectorAll('[role=img]')].every((plot) => plot.querySelector('svg path, canvas'));
    return drawn && document.querySelector('main h1') && !document.querySelector('progress, [aria-busy=true]');
  });
}

export async function show(page, screen) {
  await button(page.getByRole('navigation'), screen).click();
  await settled(page);
}

export async function showTab(page, name) {
  await page.getByRole('tab', { name, exact: true }).click();
  await settled(page);
}

export async function submit(page, action) {
  await button(dialog(page), action).click();
  await dialog(page).waitFor({ state: 'detached' });
}

export async function loadHistory(page, file, { rate = '4' } = {}) {
  await show(page, 'Market');
  await button(page, 'Load a price history…').click();
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Choose files…').click();
  await (await choosing).setFiles(file);
  await page.getByLabel('Move the valuation date').check();
  await field(dialog(page), 'Rate (%)').fill(rate);
}

export const csvFile = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

export async function createPortfolio(page, name) {
  await show(page, 'Book');
  await button(page, 'New portfolio').click();
  await field(dialog(page), 'Name').fill(name);
  await submit(page, 'Create');
  await page.getByText('This portfolio is empty').waitFor();
}

/** `names` is typed as a list, or is "all". `weights` are by name, or "equal". `typed` and `chosen` are by label. */
export async function fillTicket(page, { names, weights = {}, radios = [], typed = {}, chosen = {} }) {
  await button(page, 'New position').click();
  const ticket = dialog(page);
  if (names === 'all') await ticket.getByRole('button', { name: 'Add all' }).click();
  else {
    await field(ticket, 'Names').fill(names);
    await field(ticket, 'Names').press('Enter');
  }
  for (const name of radios) await ticket.getByRole('radio', { name, exact: true }).check();
  if (weights === 'equal') await button(ticket, 'Equal value').click();
  else for (const [name, weight] of Object.entries(weights)) await field(ticket, `Weight of ${name}`).fill(weight);
  await button(ticket, 'At the money').click();
  for (const [label, text] of Object.entries(typed)) await ticket.getByLabel(label).fill(text);
  for (const [label, option] of Object.entries(chosen)) await field(ticket, label).selectOption({ label: option });
  return ticket;
}

export async function bookOption(page, contract) {
  await fillTicket(page, contract);
  await submit(page, 'Book');
  await settled(page);
}

export const gridRow = (page, text) => page.getByRole('row').filter({ hasText: text });
export const cellText = (page, text, column) => gridRow(page, text).locator(`[col-id="${column}"]`).innerText();

export async function openPosition(page, text) {
  await show(page, 'Book');
  await gridRow(page, text).locator('[col-id=position]').dblclick();
  await page.getByRole('region', { name: 'Figures' }).waitFor();
  await settled(page);
}

/** Runs in the page. A theme is only a set of colours, so the second is checked for contrast, with no chart redrawn. */
async function violationsIn(within) {
  const { axe: engine, document } = globalThis;
  const part = within ?? (document.querySelector('dialog[open]') ? 'dialog[open]' : 'html');
  const run = async (runOnly) => {
    const options = { runOnly, resultTypes: ['violations'], preload: false, selectors: false };
    return (await engine.run(part, options)).violations;
  };
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  const inThisTheme = await run();
  dataset.theme = theme === 'dark' ? 'light' : 'dark';
  const inTheOther = await run(['color-contrast']);
  dataset.theme = theme;
  return [...inThisTheme, ...inTheOther]
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`));
}

/** What axe-core finds serious or critical, in either theme: in what `within` selects, the open dialog, or the page. */
export async function accessibilityFaults(page, within) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  return page.evaluate(violationsIn, within);
}

/** The figure beside a name in a list of facts. */
export async function fact(scope, name) {
  return numberIn(await scope.locator('dt', { hasText: name }).locator('+ dd').first().innerText());
}

/** The shapes of a flat chart, to tell one drawing from another. */
export function drawing(chart) {
  return chart.locator('svg path').evaluateAll((paths) => paths.map((path) => path.getAttribute('d')).join());
}
