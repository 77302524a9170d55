/** The engine's answers, kept so that a book reopens already valued. */
import type { Database, Statement } from 'better-sqlite3';
import { ENGINE_VERSION } from '../../../src-engine/index.ts';
import { toFailure } from '../errors.ts';
import type { TimedResult } from '../pool/api.ts';
import type { ResultArchive } from '../pool/valuer.ts';
import { change } from './database.ts';

/** Room for a book of 10,000 listed options on several days. */
const KEPT_BYTES = 50e6;
/** Results are written in batches: one flush to disk for each would slow a large book down. */
const BATCH_MS = 500;

const PRUNE = `
  DELETE FROM results WHERE engine_version <> :version OR id IN (
    SELECT id FROM (SELECT id, sum(octet_length(result)) OVER (ORDER BY id DESC) AS bytes FROM results)
    WHERE bytes > :keptBytes)`;

export class StoredResults implements ResultArchive {
  private readonly db: Database;
  private readonly keptBytes: number;
  private readonly select: Statement<[string, string], string>;
  private readonly unwritten = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;
  /** The first batch prunes, and then each tenth of the limit does. */
  private bytesUntilPruning = 0;

  constructor(db: Database, keptBytes = KEPT_BYTES) {
    this.db = db;
    this.keptBytes = keptBytes;
    this.select = db
      .prepare<[string, string], string>('SELECT result FROM results WHERE job_hash = ? AND engine_version = ?')
      .pluck();
  }

  find(key: string): TimedResult | undefined {
    const text = this.unwritten.get(key) ?? this.select.get(key, ENGINE_VERSION);
    return text === undefined ? undefined : (JSON.parse(text) as TimedResult);
  }

  keep(key: string, result: TimedResult): void {
    this.unwritten.set(key, JSON.stringify(result));
    this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  /** A failure to write costs only the time to compute the results again, so it is reported and not thrown. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.unwritten.size === 0) return;
    try {
      change(this.db, () => this.write());
    } catch (error) {
      console.error(`Results were not stored. ${toFailure(error).message}`);
    }
    this.unwritten.clear();
  }

  private write(): void {
    const insert = this.db.prepare('REPLACE INTO results (job_hash, engine_version, result) VALUES (?, ?, ?)');
    for (const [key, text] of this.unwritten) {
      insert.run(key, ENGINE_VERSION, text);
      this.bytesUntilPruning -= text.length;
    }
    if (this.bytesUntilPruning > 0) return;
    this.db.prepare(PRUNE).run({ version: ENGINE_VERSION, keptBytes: this.keptBytes });
    this.bytesUntilPruning = this.keptBytes / 10;
  }
}
