/** The app makes no outside connection: neither the page, nor any thread of the server. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, startFrontfix, temporaryFolder, whenServing } from '../support/app.ts';
import { launchChromium } from '../support/chromium.ts';
import { button, openPage, show } from './desk.ts';
import { expectSampleValued } from './sample-book.ts';

function recorder() {
  const file = join(temporaryFolder(), 'connections');
  const preload = JSON.stringify(join(ROOT, 'test/support/record-connections.cjs'));
  return {
    env: { NODE_OPTIONS: `--require ${preload}`, CONNECTIONS_FILE: file },
    notes: () => [...new Set(readFileSync(file, 'utf8').trim().split('\n'))].sort(),
  };
}

test('valuing a book and exporting its report reach nothing but the loopback server', async () => {
  const [ofServer, ofControl, requests] = [recorder(), recorder(), []];
  const server = await whenServing(startFrontfix(['serve', '--data-dir', temporaryFolder()], ofServer));
  const browser = await launchChromium();
  onTestFinished(() => Promise.all([browser.close(), server.stop()]));
  const prepare = (page) => {
    page.context().on('request', (request) => requests.push(request.url()));
    page.on('websocket', (socket) => requests.push(socket.url()));
  };
  const { page, complaints } = await openPage(browser, server.url, { prepare });
  await expectSampleValued(page);
  await show(page, 'Reports');
  const download = page.waitForEvent('download');
  await button(page, 'Export Excel').click();
  await download;

  expect(requests).toContain(server.url);
  expect(requests.filter((url) => !url.startsWith(server.url))).toEqual([`${server.url.replace('http', 'ws')}service`]);
  // A request that the page's policy had to stop would be among these.
  expect(complaints).toEqual([]);
  expect(ofServer.notes()).toEqual(['main thread', 'worker']);

  // The recorder does see a connection: here, one to our own server.
  await once(spawn(process.execPath, ['--eval', `fetch('${server.url}')`], ofControl), 'exit');
  expect(ofControl.notes()).toContain('TCPCONNECTWRAP');
});
