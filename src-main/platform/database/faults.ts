/** What to tell the user when the data cannot be opened or written. */
import { messageOf, ServiceError, systemCodeOf } from '../errors.ts';

export class DamagedDatabase extends ServiceError {
  constructor(file: string, evidence: string) {
    super(
      'storage',
      `${file} is damaged (${evidence}). It was left as it is. To restore a backup or start afresh, open the app ` +
        '("frontfix", or "frontfix serve --recover"), or run "frontfix backup list" and "frontfix backup restore ID", ' +
        'or "frontfix workspace reset". The damaged file is kept either way.',
    );
  }
}

export const isDamage = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(systemCodeOf(error));

const REMEDIES: [code: RegExp, remedy: string][] = [
  [/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL)/, 'the disk is full. Nothing was changed; free some space and try again.'],
  [/^(EIO|SQLITE_IOERR)/, 'the disk is full or failing. Nothing was changed; free some space and try again.'],
  [
    /^(EACCES|EPERM|EROFS|SQLITE_READONLY|SQLITE_CANTOPEN)/,
    'it or its folder is read-only. Nothing was changed; give yourself permission to write there, or copy the ' +
      'data folder to a place where you can and name that with --data-dir.',
  ],
  [/^(EBUSY|SQLITE_BUSY)/, 'another program is holding it. Nothing was changed; try again.'],
];

/** `failed` starts the sentence: "… cannot be opened". */
export function storageFault(failed: string, error: unknown): ServiceError {
  if (error instanceof ServiceError) return error;
  const remedy = REMEDIES.find(([code]) => code.test(systemCodeOf(error)))?.[1];
  const otherwise = `${messageOf(error)}. Check the data folder, or choose another with --data-dir.`;
  return new ServiceError('storage', `${failed}: ${remedy ?? otherwise}`);
}

/** Whether the machine is at fault, rather than what a file holds. */
export const isMachineFault = (error: unknown): boolean => REMEDIES.some(([code]) => code.test(systemCodeOf(error)));
