/** The frames that the Book's grid draws while it is scrolled and valued at once. */
import type { Page } from 'playwright-core';

/** A row every frame, or sixty a second: a brisk turn of the wheel. */
const PIXELS_PER_FRAME = 38;

/** The time between frames, for as long as the valuation lasts but no more than `mostMs`. */
export function frameTimes(page: Page, mostMs: number): Promise<number[]> {
  return page.locator('.ag-grid-viewport').evaluate(
    async (viewport, [step, limit]) => {
      const nextFrame = () => new Promise<number>((resolve) => requestAnimationFrame(resolve));
      const instants = [await nextFrame()];
      while (document.querySelector('progress') && instants[instants.length - 1] - instants[0] < limit) {
        viewport.scrollTop += step;
        instants.push(await nextFrame());
      }
      if (viewport.scrollTop === 0) throw new Error('The book did not scroll.');
      viewport.scrollTop = 0;
      return instants.slice(1).map((instant, k) => instant - instants[k]);
    },
    [PIXELS_PER_FRAME, mostMs],
  );
}
