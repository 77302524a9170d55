/** Writing a file for the user: whole or not at all, so that a failure leaves the earlier file as it was. */
import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { messageOf, ServiceError, systemCodeOf } from '../platform/errors.ts';

const WRITE_FAULTS: Record<string, string | undefined> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** `subject` starts the sentence, and names the file. */
async function explaining(subject: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    const reason = WRITE_FAULTS[systemCodeOf(error)] ?? messageOf(error);
    throw new ServiceError('bad-file', `${subject} cannot be written: ${reason}`);
  }
}

/** Finds what it can before any long work is done. */
export function assertWritable(path: string, subject = path): Promise<void> {
  return explaining(subject, async () => {
    await access(`${dirname(path)}/`, constants.W_OK);
    const existing = await stat(path).catch(() => undefined);
    if (!existing) return;
    if (!existing.isFile()) throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    await access(path, constants.W_OK);
  });
}

export async function writeWhole(path: string, bytes: Buffer, subject = path): Promise<void> {
  await assertWritable(path, subject);
  await explaining(subject, () => writeFileAtomic(path, bytes));
}
