/** A trader gets back what was deleted, sees the command line's work, moves to another machine, and survives damage. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { backupsOf, fileIn, folderWith, frontfix } from '../main/platform/database/support.ts';
import { startServer, temporaryFolder } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import * as audit from './audit.ts';
import * as desk from './desk.ts';

const { button, gridRow } = desk;
let browser, dataDir, server, page, complaints;

beforeAll(async () => {
  [browser, dataDir] = [await launchChromium(), folderWith()];
  server = await startServer(dataDir, ['--workers', '1']);
  ({ page, complaints } = await desk.openPage(browser, server.url));
});
afterEach(() => expect(complaints).toEqual([]));
afterAll(() => Promise.all([browser.close(), server.stop()]));

const says = (text) => page.getByRole('status').filter({ hasText: text }).waitFor();
const question = (name) => page.getByRole('dialog', { name });
const press = async (control, key = 'Enter') => (await control.focus(), page.keyboard.press(key));
const portfolios = () => desk.field(page, 'Portfolio').locator('option').allInnerTexts();

async function openData(tab) {
  await press(button(page, 'Data'));
  await page.getByRole('tab', { name: tab }).focus();
}

async function chooseWorkspace(file) {
  const choosing = page.waitForEvent('filechooser');
  await press(button(page, 'Import a workspace…'));
  await (await choosing).setFiles(file);
}

test('what an earlier release deleted is found and restored with the keyboard', async () => {
  await openData('Recently deleted');
  await button(page, 'Restore Woods').waitFor();
  await audit.here(page);
  await desk.field(page, 'Search').fill('closed');
  await button(page, 'Restore Woods').waitFor({ state: 'detached' });
  await press(button(page, 'Restore Closed'));
  await page.getByText('Restored Closed.').waitFor();
  await page.getByText('Nothing matches').waitFor();
  await page.keyboard.press('Escape');
  expect(await portfolios()).toContain('Closed');
  expect(await page.locator(':focus').innerText()).toBe('Data');
});

test("the window shows the command line's import, and its restore, without being asked", async () => {
  const { id } = await frontfix(dataDir, 'backup');
  const file = join(temporaryFolder(), 'more.csv');
  writeFileSync(file, 'Symbol,Quantity\nELM,7531\n');
  await frontfix(dataDir, 'import', file, '--portfolio', 'Desk', '--add');
  await gridRow(page, '7,531').waitFor();
  await frontfix(dataDir, 'backup', 'restore', id);
  await says('The workspace was replaced');
  await gridRow(page, '400').first().waitFor();
  expect(await gridRow(page, '7,531').count()).toBe(0);
});

test('a backup is restored only once that is confirmed', async () => {
  await openData('Backups');
  await press(button(page, 'Back up now'));
  await page.getByText('Backed up.').waitFor();
  await audit.here(page);
  await audit.otherTabs(page);
  await desk.showTab(page, 'Backups');
  const beforeRestore = page.getByRole('button', { name: 'Before a restore' });
  await press(beforeRestore);
  await question('Restore this backup?').waitFor();
  await audit.here(page);
  await page.keyboard.press('Escape');
  expect(backupsOf(dataDir)).toHaveLength(4);
  await press(beforeRestore);
  await press(button(question('Restore this backup?'), 'Restore'));
  await says('The workspace is now the backup of');
  await gridRow(page, '7,531').waitFor();
});

test('an exported workspace mends a damaged one on another machine', async () => {
  await openData('Workspace');
  const downloading = page.waitForEvent('download');
  await press(button(page, 'Export the workspace…'));
  const download = await downloading;
  const file = { name: download.suggestedFilename(), mimeType: '', buffer: readFileSync(await download.path()) };
  const before = await portfolios();
  await page.goto('about:blank');
  await server.stop();

  dataDir = folderWith(readFileSync(fileIn(dataDir)).fill(0x55, 8192, 40_000));
  server = await startServer(dataDir, ['--workers', '1', '--recover']);
  await page.goto(server.url);
  await page.getByRole('heading', { name: 'The database is damaged' }).waitFor();
  await chooseWorkspace({ ...file, buffer: file.buffer.subarray(0, 9000) });
  await page.getByRole('alert').filter({ hasText: '.frontfix is cut short' }).waitFor();
  await audit.here(page);
  await chooseWorkspace(file);
  expect(await question('Import this workspace?').innerText()).toContain('5 portfolios, 24 positions');
  await press(button(page, 'Import'));
  await says('The damaged one is kept in');
  await gridRow(page, '7,531').waitFor();
  expect(await portfolios()).toEqual(before);
});
