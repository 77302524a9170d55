// Checks the source's imports against the rules in .dependency-cruiser.cjs, on a Node that is recent enough for the tool.
'use strict';
const path = require('node:path');
const { fail, handOver, root } = require('../bin/runtime.cjs');
const { install } = require('./install.cjs');
const { buildKernels } = require('./kernels.cjs');

const SOURCES = ['src-engine', 'src-main', 'src-renderer'];

try {
  install();
  buildKernels();
  process.chdir(root);
  const tool = path.join(root, 'node_modules/dependency-cruiser/bin/dependency-cruiser.mjs');
  handOver(tool, ['--output-type', 'err-long', ...process.argv.slice(2), ...SOURCES]);
} catch (error) {
  fail(error);
}
