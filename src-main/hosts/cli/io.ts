/** The command line's files and streams. */
import { createReadStream, statSync } from 'node:fs';
import { jsonText } from '../../features/jobs/json.ts';
import { messageOf, ServiceError, systemCodeOf } from '../../platform/errors.ts';

const READ_FAULTS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export const inputName = (path: string): string => (path === '-' ? 'standard input' : path);

/** A file's bytes, or those of standard input for `-`. */
export async function readInput(path: string, mostBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // A pipe tells no size, so it is also counted as it comes.
    const stated = path === '-' ? 0 : statSync(path).size;
    if (stated > mostBytes)
      throw new Error(`it holds ${Math.ceil(stated / 1e6)} MB, and the limit is ${mostBytes / 1e6} MB`);
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > mostBytes) throw new Error(`it is larger than the limit of ${mostBytes / 1e6} MB`);
    }
  } catch (error) {
    const reason = READ_FAULTS[systemCodeOf(error)] ?? messageOf(error);
    throw new ServiceError('bad-file', `${inputName(path)} cannot be read: ${reason}`);
  }
  return Buffer.concat(chunks);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${jsonText(value)}\n`);
}

export function say(message: string): void {
  process.stderr.write(`frontfix: ${message}\n`);
}

/** A line that rewrites itself, on a terminal only. */
export function showStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
