/** A workspace file: a snapshot of the database without its stored results, compressed with gzip. */
import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { ServiceError, systemCodeOf } from '../../platform/errors.ts';
import { isMachineFault, storageFault } from '../../platform/database/faults.ts';
import { withFile, writeSnapshot } from '../../platform/database/snapshots.ts';
import { badFile } from '../../platform/tables/options.ts';

export const WORKSPACE_ENDING = '.frontfix';
/** On the command line. The app has the limit of every other file. */
export const MAX_PACKED_BYTES = 500e6;
const MAX_UNPACKED_BYTES = 2000e6;

const GZIP_MARK = Buffer.from([0x1f, 0x8b]);
const SQLITE_MARK = Buffer.from('SQLite format 3\0');
const SQLITE_HEADER = { bytes: 100, pageSizeAt: 16, pageCountAt: 28 };

export const CUT_OR_DAMAGED = 'is cut short or damaged: copy or export it again.';
const NOT_A_WORKSPACE = 'is not a Frontfix workspace: choose a file that Frontfix exported as a workspace.';

const startsWith = (bytes: Buffer, mark: Buffer): boolean => bytes.subarray(0, mark.length).equals(mark);

/** Lends the name of a file in a private temporary folder. */
export async function withScratchFile<Outcome>(work: (file: string) => Outcome | Promise<Outcome>): Promise<Outcome> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'frontfix-'));
    return await work(join(folder, 'workspace.db'));
  } catch (error) {
    throw isMachineFault(error) ? storageFault(`A working copy cannot be written to ${tmpdir()}`, error) : error;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** Refuses to make a file that could not be imported again. `advice` says what to do then. */
export function packWorkspace(db: Database, mostBytes: number, advice: string): Promise<Buffer> {
  return withScratchFile(async (file) => {
    writeSnapshot(db.name, file);
    withFile(file, {}, (copy) => copy.exec('DELETE FROM results; VACUUM'));
    const zip = createGzip();
    const [bytes] = await Promise.all([buffer(zip), pipeline(createReadStream(file), zip)]);
    if (bytes.length <= mostBytes && statSync(file).size <= MAX_UNPACKED_BYTES) return bytes;
    throw new ServiceError('bad-file', `The workspace is too large for a file of ${mostBytes / 1e6} MB. ${advice}`);
  });
}

/** The size that a database's header claims for it. */
function declaredSize(name: string, header: Buffer): number {
  if (!startsWith(header, SQLITE_MARK)) throw badFile(name, NOT_A_WORKSPACE);
  if (header.length < SQLITE_HEADER.bytes) throw badFile(name, CUT_OR_DAMAGED);
  const pageSize = header.readUInt16BE(SQLITE_HEADER.pageSizeAt);
  // The largest page size does not fit in the field, and is written as 1.
  const size = (pageSize === 1 ? 2 ** 16 : pageSize) * header.readUInt32BE(SQLITE_HEADER.pageCountAt);
  if (size <= MAX_UNPACKED_BYTES) return size;
  throw badFile(name, `unpacks to ${Math.ceil(size / 1e6)} MB: the limit is ${MAX_UNPACKED_BYTES / 1e6} MB.`);
}

/** Passes on a database of just the size that it claims, and stops as soon as it is anything else. */
async function* measured(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let expected: number | undefined;
  let size = 0;
  for await (const chunk of chunks) {
    expected ??= declaredSize(name, chunk);
    size += chunk.length;
    if (size > expected) break;
    yield chunk;
  }
  if (size !== expected) throw badFile(name, CUT_OR_DAMAGED);
}

/** Also takes a database that is not compressed, such as a backup. */
export async function unpackWorkspace(name: string, bytes: Buffer, target: string): Promise<void> {
  if (bytes.length === 0) throw badFile(name, 'is empty: copy or export it again.');
  const chunks = startsWith(bytes, GZIP_MARK) ? createGunzip().end(bytes) : Readable.from([bytes]);
  try {
    await pipeline(measured(name, chunks), createWriteStream(target));
  } catch (error) {
    throw systemCodeOf(error).startsWith('Z_') ? badFile(name, CUT_OR_DAMAGED) : error;
  }
}
