import type { Database } from 'better-sqlite3';
import { today } from '../../common/dates.ts';
import { getPortfolio } from '../book/portfolios/storage.ts';
import { listPositions } from '../book/positions/storage.ts';
import { examples } from './template/examples.ts';
import type { ExportRequest } from './template/write.ts';

/** What an export holds, and a name for it: a portfolio's positions, or with none the template's examples. */
export function exportOf(db: Database, portfolioId: number | null): Omit<ExportRequest, 'format'> & { name: string } {
  if (portfolioId === null) {
    return { name: 'Positions template', positions: examples(today()).map((terms) => ({ terms })) };
  }
  const { name, currency } = getPortfolio(db, portfolioId);
  return { name, currency, positions: listPositions(db, portfolioId) };
}
