/** A long book in a data folder, and the frames that its grid draws while it is scrolled and valued at once. */
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { saveCalibration } from '../../../src-main/storage/calibrations.ts';
import { change, openDatabase } from '../../../src-main/storage/database.ts';
import { createPortfolio } from '../../../src-main/storage/portfolios.ts';
import { addPosition } from '../../../src-main/storage/positions.ts';
import { updateSettings } from '../../../src-main/storage/settings.ts';
import { benchBook, benchMarket, DATE } from '../book/holdings.ts';

/** A row every frame, or sixty a second: a brisk turn of the wheel. */
const PIXELS_PER_FRAME = 38;

export function storeBook(buildFolder: string, dataDir: string, rows: number): void {
  const db = openDatabase(dataDir, join(buildFolder, 'main/migrations'));
  change(db, () => {
    const portfolio = createPortfolio(db, { name: 'Long book', currency: 'USD' });
    for (const terms of benchBook(1, rows / 1000).slice(0, rows)) addPosition(db, portfolio.id, terms);
    const draft = { name: 'Market', asOf: DATE, source: { kind: 'typed' }, market: benchMarket() } as const;
    updateSettings(db, {
      portfolioId: portfolio.id,
      calibrationId: saveCalibration(db, draft).id,
      valuationDate: DATE,
    });
  });
  db.close();
}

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
      return instants.slice(1).map((instant, k) => instant - instants[k]);
    },
    [PIXELS_PER_FRAME, mostMs],
  );
}
