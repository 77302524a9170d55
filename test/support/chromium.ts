import { chromium } from 'playwright-core';
import { ensureChromium } from '../../scripts/chromium.cjs';

/** Headless, with WebGL drawn in software. */
export function launchChromium() {
  return chromium.launch({ executablePath: ensureChromium(), args: ['--disable-quic', '--enable-unsafe-swiftshader'] });
}
