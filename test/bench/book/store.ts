import { join } from 'node:path';
import type { OptionTerms } from '../../../src-main/api.ts';
import { saveCalibration } from '../../../src-main/features/market/calibrations/storage.ts';
import { change, openDatabase } from '../../../src-main/platform/database/database.ts';
import { createPortfolio } from '../../../src-main/features/book/portfolios/storage.ts';
import { updateSettings } from '../../../src-main/features/workspace/settings.ts';
import { benchMarket, DATE, type MarketKind } from './holdings.ts';

export interface StoredBook {
  portfolioId: number;
  calibrationId: number;
  valuationDate: string;
}

/** Puts a book and its market in a data folder, as the ones that the app opens with. */
export function storeBook(
  buildFolder: string,
  dataDir: string,
  name: string,
  kind: MarketKind,
  options: OptionTerms[],
): StoredBook {
  const db = openDatabase(dataDir, join(buildFolder, 'main/migrations'));
  const stored = change(db, () => {
    const portfolioId = createPortfolio(db, { name, currency: 'USD' }).id;
    // One statement for all: thousands of them would stall this process, as they are freed, during the next timing.
    const insert = db.prepare('INSERT INTO positions (portfolio_id, terms) VALUES (?, ?)');
    for (const terms of options) insert.run(portfolioId, JSON.stringify(terms));
    const draft = { name: 'Market', asOf: DATE, source: { kind: 'typed' }, market: benchMarket(kind) } as const;
    const choice = { portfolioId, calibrationId: saveCalibration(db, draft).id, valuationDate: DATE };
    updateSettings(db, choice);
    return choice;
  });
  db.close();
  return stored;
}
