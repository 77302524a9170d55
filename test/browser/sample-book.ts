import { expect } from 'vitest';
import { cellText, numberIn, settled } from './desk.ts';

/** Waits for a first start's book to be valued, which takes the database, the workers and the engine. */
export async function expectSampleValued(page) {
  const price = async () => numberIn((await cellText(page, 'Two-name protection', 'Price')).replace(/^\D*$/, '0'));
  await expect.poll(price, { timeout: 170_000 }).toBeGreaterThan(0);
  await settled(page);
}
