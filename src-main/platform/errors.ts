import { EngineError } from '../../src-engine/index.ts';
import type { ErrorCode, Problem, ServiceFailure } from '../common/failure.ts';

/** A refusal whose message is written for the user. */
export class ServiceError extends Error {
  override readonly name = 'ServiceError';
  readonly code: ErrorCode;
  readonly problems: Problem[];

  constructor(code: ErrorCode, message: string, problems: Problem[] = []) {
    super(message);
    this.code = code;
    this.problems = problems;
  }
}

export function cancelled(): ServiceError {
  return new ServiceError('cancelled', 'The work was cancelled.');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code that Node and SQLite put on their errors; empty if there is none. */
export function systemCodeOf(error: unknown): string {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : '';
}

const DAMAGED = 'The database is damaged. Close Frontfix and start it again to restore a backup; the file is kept.';

const STORAGE_FAULTS: Record<string, string | undefined> = {
  BUSY: 'Another program is holding the database. Nothing was changed; try again.',
  FULL: 'The disk is full. Nothing was changed; free some space and try again.',
  IOERR: 'The disk is full or failing. Nothing was changed; free some space and try again.',
  CORRUPT: DAMAGED,
  NOTADB: DAMAGED,
  READONLY: 'The database cannot be written to. Check the permissions of the data folder.',
  CANTOPEN: 'The database cannot be opened. Check the permissions of the data folder.',
};

/** Anything thrown, in the one shape that every host reports. */
export function toFailure(error: unknown): ServiceFailure {
  const message = messageOf(error);
  if (error instanceof ServiceError) return { code: error.code, message, problems: error.problems };
  if (error instanceof EngineError) {
    const { code, objection } = error;
    return {
      code,
      message,
      problems: objection ? [{ field: 'terms.method', message, hint: `This method ${objection}` }] : [],
    };
  }
  if (systemCodeOf(error) === 'SQLITE_CONSTRAINT_TRIGGER') {
    return { code: 'storage', message: `Nothing was changed: ${message}.`, problems: [] };
  }
  const [origin, fault] = systemCodeOf(error).split('_');
  if (origin !== 'SQLITE') return { code: 'internal', message: `Frontfix hit a fault: ${message}`, problems: [] };
  return { code: 'storage', message: STORAGE_FAULTS[fault] ?? `The database reported: ${message}`, problems: [] };
}
