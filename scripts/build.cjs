// Builds what is missing or stale into out/, or into the folder that FRONTFIX_OUT names.
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { fail, modernNode, outFolder, root } = require('../bin/runtime.cjs');
const { filesIn, fingerprint } = require('./fingerprint.cjs');
const { install } = require('./install.cjs');
const { buildKernels } = require('./kernels.cjs');

const STAMP = '.sources';
const SETTINGS = ['package.json', 'electron.vite.config.ts', 'tsconfig.base.json'];
/** With the engine's source, these decide its version. */
const VERSION_SCRIPTS = ['scripts/engine-version.cjs', 'scripts/fingerprint.cjs', 'scripts/kernels.cjs'];
const bundle = () => ['electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn', '--ignoreConfigWarning'];

/** @type {Record<string, { sources: string[], command: (folder: string) => string[] }>} */
const TARGETS = {
  main: { sources: ['src-main', 'src-engine', 'migrations', ...VERSION_SCRIPTS], command: bundle },
  renderer: { sources: ['src-renderer', 'src-main/common', 'src-main/hosts/page-policy.ts'], command: bundle },
  types: {
    sources: ['src-engine'],
    command: (folder) => [
      ...'typescript/bin/tsc -p src-engine --noCheck --noEmit false --declaration --emitDeclarationOnly'.split(' '),
      ...['--outDir', folder],
    ],
  },
};

/** @param {string} target */
function fingerprintOf(target) {
  const files = [...SETTINGS, ...TARGETS[target].sources].flatMap((source) => filesIn(root, source));
  return fingerprint(root, files);
}

/** @param {string} target */
function isCurrent(target) {
  const stamp = path.join(outFolder, target, STAMP);
  return fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === fingerprintOf(target);
}

/**
 * Builds aside and then swaps folders, so that a failed or simultaneous build never leaves half of one.
 * @param {string} target
 */
function buildTarget(target) {
  const staging = fs.mkdtempSync(path.join(outFolder, '.staging-'));
  const [fresh, current] = [path.join(staging, target), path.join(outFolder, target)];
  try {
    const sources = fingerprintOf(target);
    const [tool, ...args] = TARGETS[target].command(fresh);
    const { status } = spawnSync(modernNode(), [path.join(root, 'node_modules', tool), ...args], {
      cwd: root,
      stdio: ['ignore', 2, 2],
      env: { ...process.env, NODE_ENV: 'production', FRONTFIX_OUT: staging, FRONTFIX_TARGET: target },
    });
    if (status !== 0) throw new Error(`the build of ${target} failed; its messages are above`);
    fs.writeFileSync(path.join(fresh, STAMP), sources);
    if (isCurrent(target)) return;
    if (fs.existsSync(current)) fs.renameSync(current, path.join(staging, 'replaced'));
    fs.renameSync(fresh, current);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

/**
 * Lets a build outside the checkout find its dependencies.
 * @param {string} folder
 */
function linkDependencies(folder) {
  const link = path.join(folder, 'node_modules');
  if (folder.startsWith(root + path.sep) || fs.existsSync(link)) return;
  fs.symlinkSync(path.join(root, 'node_modules'), link, 'junction');
}

/** @param {string[]} targets */
function build(targets) {
  const unknown = targets.find((target) => !(target in TARGETS));
  if (unknown) throw new Error(`there is no target "${unknown}": choose from ${Object.keys(TARGETS).join(', ')}`);
  buildKernels();
  const stale = targets.filter((target) => !isCurrent(target));
  if (stale.length > 0 || !fs.existsSync(path.join(root, 'node_modules'))) install();
  if (stale.length === 0) return;
  console.error(`Building ${stale.join(', ')}…`);
  fs.mkdirSync(outFolder, { recursive: true });
  linkDependencies(outFolder);
  stale.forEach(buildTarget);
}

module.exports = { build, linkDependencies };

if (require.main === module && !process.env.FRONTFIX_SKIP_BUILD) {
  try {
    build(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS));
  } catch (error) {
    fail(error);
  }
}
