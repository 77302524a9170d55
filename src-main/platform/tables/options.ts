import { z } from 'zod';
import { plain, sum } from '../../common/numbers.ts';
import { ServiceError } from '../errors.ts';
import type { FileBytes, Question, ReadOptions } from './api.ts';

/** Thirty years of 500 names take about 40 MB. */
export const MAX_FILE_BYTES = 50e6;

/** A long list of 250 names over thirty years has nearly this many rows. */
const MAX_SIZE = { rows: 2e6, columns: 5000 };

export const fileBytes: z.ZodType<FileBytes> = z.strictObject({
  name: z.string().min(1, 'must not be empty'),
  base64: z.string(),
});

export const readOptions: z.ZodType<ReadOptions> = z.strictObject({
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  encoding: z.string().optional(),
  sheet: z.string().optional(),
  closeColumn: z.string().optional(),
  units: z.enum(['percent', 'decimal']).optional(),
});

/** A file can be read in more than one way, and only the user knows which is right. */
export class Ambiguity extends ServiceError {
  readonly question: Question;

  constructor(question: Question) {
    super('ambiguous-file', question.message);
    this.question = question;
  }
}

export function badFile(file: string, reason: string): ServiceError {
  return new ServiceError('bad-file', `${file} ${reason}`);
}

export function assertWithinLimit(sizes: number[]): void {
  const total = sum(sizes);
  if (total <= MAX_FILE_BYTES) return;
  throw new ServiceError(
    'bad-file',
    `The files hold ${Math.ceil(total / 1e6)} MB: the limit is ${MAX_FILE_BYTES / 1e6} MB.`,
  );
}

export function assertFewEnough(file: string, what: keyof typeof MAX_SIZE, count: number): void {
  if (count <= MAX_SIZE[what]) return;
  throw badFile(file, `has ${plain(count)} ${what}: the limit is ${plain(MAX_SIZE[what])}.`);
}
