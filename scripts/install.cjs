'use strict';
const { spawnSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { nodePackage, root } = require('../bin/runtime.cjs');

/** @param {string} folder */
function manifestOf(folder) {
  const file = path.join(folder, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Installs the dependencies, unless each is there at its pinned version. */
function install() {
  const { dependencies, devDependencies, optionalDependencies } = manifestOf(root);
  const ownNode = Object.entries(optionalDependencies).filter(([name]) => name === nodePackage());
  const wanted = [...Object.entries({ ...dependencies, ...devDependencies }), ...ownNode];
  if (wanted.every(([name, version]) => manifestOf(path.join(root, 'node_modules', name)).version === version)) return;
  console.error('Installing dependencies…');
  const command = `npm ${existsSync(path.join(root, 'node_modules')) ? 'install' : 'ci'} --include=dev --include=optional`;
  const { status } = spawnSync(`${command} --no-audit --no-fund --loglevel=error`, {
    cwd: root,
    shell: true,
    // Standard output is kept for results.
    stdio: ['ignore', 2, 2],
    env: { ...process.env, FRONTFIX_SKIP_BUILD: '1' },
  });
  if (status !== 0) throw new Error(`"${command}" failed; its messages are above`);
}

module.exports = { install };

if (require.main === module) install();
