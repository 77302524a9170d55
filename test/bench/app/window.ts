/** The built app as a user starts it: `frontfix serve` in its own process, and its page in Chromium. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Page } from 'playwright-core';
import { launchChromium } from '../../support/chromium.ts';
import { stopwatch, type Timing } from '../timing.ts';

const LAUNCHER = join(import.meta.dirname, '../../../bin/frontfix.cjs');
/** Chromium goes on starting for about this long after its first page is there. */
const BROWSER_START_MS = 1000;
/** Only a hang should time out. */
const PATIENCE_MS = 120_000;

/** Opens a browser, then starts the service and shows its page. `use` is given a stopwatch that started with the service. */
export async function withWindow<Outcome>(
  buildFolder: string,
  dataDir: string,
  use: (page: Page, sinceLaunch: () => Timing) => Promise<Outcome>,
): Promise<Outcome> {
  await using browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.waitForTimeout(BROWSER_START_MS);
  const sinceLaunch = stopwatch();
  const server = spawn(process.execPath, [LAUNCHER, 'serve', '--data-dir', dataDir], {
    env: { ...process.env, FRONTFIX_OUT: buildFolder, FRONTFIX_SKIP_BUILD: '1' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  try {
    const [url] = (await Promise.race([once(createInterface(server.stdout), 'line'), ended])) as unknown[];
    if (typeof url !== 'string') throw new Error('frontfix serve ended before it printed its address.');
    await page.goto(url, { waitUntil: 'commit' });
    return await use(page, sinceLaunch);
  } finally {
    server.kill();
    await ended;
  }
}

/** Until the Book shows an option's value. The sample's shares need no worker, so they do not count. */
export async function firstFigures(page: Page): Promise<void> {
  await page.waitForFunction(() =>
    [...document.querySelectorAll('[role=row]')].some((row) =>
      ['expiry', 'Value'].every((column) => /\d/.test(row.querySelector(`[col-id=${column}]`)?.textContent ?? '')),
    ),
  );
}

/** Until nothing is being computed in one part of the page. */
export async function untilIdle(page: Page, part = 'body'): Promise<void> {
  await page.waitForFunction((busy) => !document.querySelector(busy), `${part} :is(progress, [aria-busy=true])`);
}
