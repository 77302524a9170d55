// Installs what is missing, then runs the benchmark with the given arguments.
'use strict';
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { fail, handOver, root } = require('../bin/runtime.cjs');
const { install } = require('./install.cjs');

try {
  install();
  // Removed from here, so that the benchmark needs no signal handler and an interrupt ends it even in mid-calculation.
  const folder = (process.env.FRONTFIX_BENCH_FOLDER = mkdtempSync(path.join(tmpdir(), 'frontfix-bench-')));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  handOver(path.join(root, 'test/bench/run.ts'), process.argv.slice(2));
} catch (error) {
  fail(error);
}
