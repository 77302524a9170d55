/** `frontfix` with no command. Electron is a shell script here, and its installer only ever meets a local mirror. */
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT, runFrontfix, startFrontfix, temporaryFolder, whenServing } from '../../support/app.ts';

/** Then the installer asks the mirror for nothing, and on macOS the binary has another name. */
const isInstalled = existsSync(join(ROOT, 'node_modules/electron/path.txt'));

/** Electron is `script`, or is missing. `requests` lists what was asked of a mirror that has nothing. */
async function installation(script) {
  const [folder, dataDir, requests] = [temporaryFolder(), temporaryFolder(), []];
  if (script) writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const mirror = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(404).end();
  });
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => mirror.close());
  const env = {
    ELECTRON_OVERRIDE_DIST_PATH: folder,
    npm_config_electron_mirror: `http://127.0.0.1:${mirror.address().port}/`,
    electron_config_cache: folder,
    BROWSER: 'none',
  };
  return { folder, dataDir, requests, env, start: () => startFrontfix(['--data-dir', dataDir], { env }) };
}

/** What a start that falls back to the browser says. */
async function fallBack(start) {
  const server = await whenServing(start());
  const { status, stderr } = await server.stop();
  expect([status, server.url]).toEqual([0, expect.stringMatching(/^http:\/\/127\.0\.0\.1:/)]);
  return stderr;
}

describe.skipIf(process.platform === 'win32' || (isInstalled && process.platform === 'darwin'))(
  'with no command',
  () => {
    test('starts Electron on the data folder', async () => {
      const { folder, dataDir, start } = await installation('echo "$@" > "$0.arguments"');
      expect(await once(start(), 'exit')).toEqual([0, null]);
      expect(readFileSync(join(folder, 'electron.arguments'), 'utf8')).toContain(`electron.js --data-dir=${dataDir}`);
    });

    test('says in one line that Electron cannot start, and serves the app', async () => {
      const { start } = await installation('exit 5');
      expect(await fallBack(start)).toMatch(/^frontfix: Electron could not start \(status 5\), so .*\n$/);
    });

    test.skipIf(isInstalled)(
      'serves the app when Electron cannot be downloaded, and tries again only when asked',
      async () => {
        const { requests, env, start } = await installation();
        const line = /^frontfix: Electron's binary could not be downloaded \("frontfix fetch-electron" .*\n$/;
        expect(await fallBack(start)).toMatch(line);
        expect(requests).toEqual([expect.stringMatching(/electron-v.*\.zip$/)]);
        expect(await fallBack(start)).toMatch(line);
        expect(requests).toHaveLength(1);
        const retried = await runFrontfix(['fetch-electron'], { env });
        expect(retried).toMatchObject({ status: 1, stderr: expect.stringContaining('ELECTRON_MIRROR') });
        expect(requests).toHaveLength(2);
      },
    );
  },
);
