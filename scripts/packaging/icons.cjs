// Draws the icons of the three systems from src-renderer/icon.svg. Run it after changing that drawing.
'use strict';
const { readFileSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');
const { fail, root } = require('../../bin/runtime.cjs');
const { ensureChromium } = require('../chromium.cjs');

const LINUX_SIZE = 512;
const WINDOWS_SIZES = [16, 24, 32, 48, 256];
/** The type that an ICNS file gives to a PNG of each size. */
const MAC_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 };
/** macOS icons leave this share of their width empty on each side. */
const MAC_MARGIN = 0.1;

/**
 * An ICO file: a count, sixteen bytes about each picture, and the pictures.
 * @param {Buffer[]} pictures
 */
function ico(pictures) {
  const head = Buffer.alloc(6 + 16 * pictures.length);
  head.writeUInt16LE(1, 2);
  head.writeUInt16LE(pictures.length, 4);
  let offset = head.length;
  for (const [index, { length }] of pictures.entries()) {
    const [at, side] = [6 + 16 * index, WINDOWS_SIZES[index] % 256];
    head.set([side, side, 0, 0, 1, 0, 32, 0], at);
    head.writeUInt32LE(length, at + 8);
    head.writeUInt32LE(offset, at + 12);
    offset += length;
  }
  return Buffer.concat([head, ...pictures]);
}

/**
 * An ICNS file, or one of its entries: a type, the whole length, and the contents.
 * @param {string} type
 * @param {Buffer} contents
 */
function icnsBlock(type, contents) {
  const block = Buffer.concat([Buffer.from(type), Buffer.alloc(4), contents]);
  block.writeUInt32BE(block.length, 4);
  return block;
}

async function drawIcons() {
  const drawing = readFileSync(path.join(root, 'src-renderer/icon.svg'), 'utf8');
  const browser = await chromium.launch({ executablePath: ensureChromium() });
  try {
    const page = await browser.newPage();
    /** @param {number} size */
    const png = async (size, margin = 0) => {
      await page.setViewportSize({ width: size, height: size });
      await page.setContent(`<body style="display: grid; margin: ${Math.round(size * margin)}px">${drawing}`);
      return page.screenshot({ omitBackground: true });
    };
    const [windows, mac] = /** @type {Buffer[][]} */ ([[], []]);
    for (const size of WINDOWS_SIZES) windows.push(await png(size));
    for (const [type, size] of Object.entries(MAC_SIZES)) mac.push(icnsBlock(type, await png(size, MAC_MARGIN)));
    const files = { png: await png(LINUX_SIZE), ico: ico(windows), icns: icnsBlock('icns', Buffer.concat(mac)) };
    for (const [ending, bytes] of Object.entries(files))
      writeFileSync(path.join(__dirname, `icons/icon.${ending}`), bytes);
  } finally {
    await browser.close();
  }
}

drawIcons().catch(fail);
