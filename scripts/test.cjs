// Installs what is missing, then runs vitest with the given arguments. The tests build the app when they need it.
'use strict';
const path = require('node:path');
const { fail, handOver, root } = require('../bin/runtime.cjs');
const { install } = require('./install.cjs');
const { buildKernels } = require('./kernels.cjs');

try {
  install();
  buildKernels();
  handOver(path.join(root, 'node_modules/vitest/vitest.mjs'), ['run', ...process.argv.slice(2)]);
} catch (error) {
  fail(error);
}
