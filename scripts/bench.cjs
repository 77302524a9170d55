// Installs what is missing, then runs the benchmark with the given arguments.
'use strict';
const path = require('node:path');
const { fail, handOver, root } = require('../bin/runtime.cjs');
const { install } = require('./install.cjs');

try {
  install();
  handOver(path.join(root, 'test/bench/run.ts'), process.argv.slice(2));
} catch (error) {
  fail(error);
}
