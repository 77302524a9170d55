/** Builds the app if it is stale, and gives this run its own copy, which no later build can change under it. */
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { outFolder } from '../../bin/runtime.cjs';
import { build, linkDependencies } from '../../scripts/build.cjs';
import { ensureChromium } from '../../scripts/chromium.cjs';

export default function setup({ name }) {
  const targets = name === 'browser' ? ['main', 'renderer'] : ['main'];
  if (name === 'browser') process.env.FRONTFIX_CHROMIUM = ensureChromium();
  build(targets);
  // The projects of one run share a folder, which also holds the tests' temporary files.
  const folder = (process.env.FRONTFIX_TEST_FOLDER ??= mkdtempSync(join(tmpdir(), 'frontfix-test-')));
  for (const target of targets) cpSync(join(outFolder, target), join(folder, target), { recursive: true });
  linkDependencies(folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
