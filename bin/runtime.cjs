// Runs on the system's Node, which may be as old as 20.
'use strict';
const { spawn } = require('node:child_process');
const { constants } = require('node:os');
const path = require('node:path');

/** The SQLite binding crashes on older versions. */
const OLDEST_NODE = 24;

const root = path.resolve(__dirname, '..');
const outFolder = path.resolve(root, process.env.FRONTFIX_OUT ?? 'out');

/** This Node if it is recent enough, or else the one that is installed as a dependency. */
function modernNode() {
  if (Number.parseInt(process.versions.node) >= OLDEST_NODE) return process.execPath;
  const manifest = require.resolve('node/package.json');
  const node = path.resolve(manifest, '../bin', process.platform === 'win32' ? 'node.exe' : 'node');
  if (require('node:fs').existsSync(node)) return node;
  throw new Error(
    `Node ${OLDEST_NODE} or later is needed, and this is ${process.versions.node}. ` +
      'Install it, or let the "node" package run its install script: npm rebuild node',
  );
}

/**
 * Runs a script on a recent Node as if it were this process: the same streams, signals and exit status.
 * @param {string} script
 * @param {string[]} args
 */
function handOver(script, args) {
  // The channel carries nothing: its closing tells the script that this process was killed.
  const child = spawn(modernNode(), [script, ...args], { stdio: [0, 1, 2, 'ipc'] });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('error', fail);
  child.on('exit', (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
}

/** @param {unknown} error */
function fail(error) {
  console.error(`frontfix: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
}

module.exports = { fail, handOver, modernNode, outFolder, root };
