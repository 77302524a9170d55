// Makes this system's installer in dist/. Arguments go on to electron-builder.
// With --check it only validates the configuration and tries the staged app, which needs no Electron binary.
'use strict';
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { fail, modernNode, outFolder, root } = require('../../bin/runtime.cjs');
const { build } = require('../build.cjs');
const { run, tryCommands } = require('./trial.cjs');

const CONFIGURATION = path.join(root, 'electron-builder.yml');
const QUIETLY = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];

const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
/** electron-builder brings Electron itself, and refuses it among an app's dependencies. */
const { electron: electronVersion, ...dependencies } = manifest.dependencies;
/** Loads what is installed beside this file. */
const tool = createRequire(__filename);

async function validateConfiguration() {
  const configuration = tool('js-yaml').load(fs.readFileSync(CONFIGURATION, 'utf8'));
  await tool('app-builder-lib/out/util/config/config').validateConfiguration(configuration, { isEnabled: false });
}

/**
 * The built app, with the dependencies that it runs on, at the versions of the lock file.
 * @param {string} stage
 */
function stageApp(stage) {
  build(['main', 'renderer']);
  for (const part of ['main', 'renderer']) {
    fs.cpSync(path.join(outFolder, part), path.join(stage, 'out', part), { recursive: true });
  }
  fs.cpSync(path.join(__dirname, 'icons'), path.join(stage, 'icons'), { recursive: true });
  const { name, productName, version, description, type, main } = manifest;
  const identity = { name, productName, version, description, author: productName, desktopName: `${name}.desktop` };
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify({ ...identity, type, main, dependencies }));
  fs.copyFileSync(path.join(root, 'package-lock.json'), path.join(stage, 'package-lock.json'));
  run(['npm', 'install', ...QUIETLY], stage);
}

/**
 * @param {string} stage
 * @param {string[]} args
 */
function runBuilder(stage, args) {
  const settings = [`-c.electronVersion=${electronVersion}`, `-c.directories.output=${path.join(root, 'dist')}`];
  const command = [tool.resolve('electron-builder/cli.js'), '--config', CONFIGURATION, '--publish', 'never'];
  const { status } = spawnSync(modernNode(), [...command, ...settings, ...args], { cwd: stage, stdio: 'inherit' });
  if (status !== 0) throw new Error('electron-builder failed; its messages are above');
}

async function packageApp() {
  const args = process.argv.slice(2);
  run(['npm', 'install', '--include=dev', ...QUIETLY], __dirname);
  await validateConfiguration();
  // Outside the checkout, whose node_modules would make up for anything that the stage lacks.
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'frontfix-package-'));
  const stage = path.join(folder, 'app');
  try {
    stageApp(stage);
    await tryCommands([modernNode(), path.join(stage, 'out/main/cli.js')], folder);
    console.log('The configuration is valid, and the staged app values, serves, imports and reports.');
    if (!args.includes('--check')) runBuilder(stage, args);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

packageApp().catch(fail);
