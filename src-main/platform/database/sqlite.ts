/** Every connection to SQLite is opened here. The first one loads its binary. */
import Sqlite, { type Database, type Options } from 'better-sqlite3';
import { messageOf, ServiceError, systemCodeOf } from '../errors.ts';

/** As Linux's loader names a version of the C or the C++ library that it lacks. */
const MISSING_VERSION = /(?:GLIBC|GLIBCXX|CXXABI)_[\d.]+(?=' not found)/;

function loadFault(error: unknown): ServiceError {
  const missing = MISSING_VERSION.exec(messageOf(error))?.[0];
  const reason = missing
    ? `it needs glibc 2.34 or later, as in Ubuntu 22.04, Debian 12 or RHEL 9, and this system lacks ${missing}`
    : messageOf(error).split('\n')[0];
  const without = 'Only "frontfix value" and "frontfix calibrate" work without it.';
  return new ServiceError('storage', `SQLite cannot be loaded: ${reason}. ${without}`);
}

export function openSqlite(file: string, options?: Options): Database {
  try {
    const db = new Sqlite(file, options);
    // On macOS a plain fsync leaves the data in the drive's own cache. Other systems ignore this.
    db.pragma('fullfsync = ON');
    return db;
  } catch (error) {
    throw systemCodeOf(error) === 'ERR_DLOPEN_FAILED' ? loadFault(error) : error;
  }
}

export function assertSqliteLoads(): void {
  openSqlite(':memory:').close();
}
