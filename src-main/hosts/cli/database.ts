import type { Database } from 'better-sqlite3';
import { addSampleOnFirstStart } from '../../features/workspace/sample/book.ts';
import { today } from '../../common/dates.ts';
import { BUILT } from '../../platform/installation.ts';
import { openDatabase } from '../../platform/database/database.ts';
import { dataFolder } from '../data-dir.ts';
import type { AppOptions } from './serve.ts';

/** For the commands that need the database and no workers. */
export async function withDatabase<Outcome>(
  { dataDir }: AppOptions,
  work: (db: Database) => Outcome | Promise<Outcome>,
): Promise<Outcome> {
  const db = openDatabase(dataFolder(dataDir), BUILT.migrations);
  try {
    addSampleOnFirstStart(db, today());
    return await work(db);
  } finally {
    db.close();
  }
}
