import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStatement } from '../../../../src-main/features/imports/read.ts';

export const samplePath = (name) => join(import.meta.dirname, 'samples', `${name}.csv`);
export const sampleText = (name) => readFileSync(samplePath(name), 'utf8');
export const fileOf = (content, name = 'positions.csv') => ({ name, base64: Buffer.from(content).toString('base64') });
export const sample = (name) => fileOf(sampleText(name), `${name}.csv`);
export const read = (content, options) => readStatement({ file: fileOf(content), options });

/** A share or a one-name option in a line: "-3 OAK 2027-12-17 55 call american 100". */
export function brief({ terms }) {
  if (terms.kind === 'shares') return `${terms.quantity} ${terms.name}`;
  const { quantity, legs, expiry, strike, right, exercise, multiplier } = terms;
  return [quantity, legs[0].name, expiry, strike, right, exercise, multiplier].join(' ');
}

export const linesOf = ({ leftOut }, kind) =>
  leftOut
    .filter((row) => row.kind === kind)
    .map(({ line }) => line)
    .sort((a, b) => a - b);
