import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { previewFiles } from '../../../../src-main/features/market/preview.ts';

export const file = (content, name = 'prices.csv') => ({ name, base64: Buffer.from(content).toString('base64') });

/** The preview, with `fit` as the patch and its first record in one. */
export async function previewAll(files, request = {}) {
  const read = await previewFiles({ files, ...request });
  return { ...read, fit: read.patch && { ...read.patch, ...read.patch.fits[0] } };
}

export const preview = (content, request) => previewAll([file(content)], request);

/** A made-up file in a publisher's layout. */
export const sample = (name) => readFileSync(join(import.meta.dirname, 'files', name), 'utf8');
