import { previewChain } from '../../../../../src-main/features/market/chains/calibrate.ts';

export const fileOf = (content, name = 'chain.csv') => ({ name, base64: Buffer.from(content).toString('base64') });

/** Fits the cheapest model unless others are asked for. */
export function preview(contents, request = {}) {
  const files = [contents].flat().map((content, i) => fileOf(content, `chain${i + 1}.csv`));
  return previewChain({ files, models: ['atm'], ...request });
}

export const needsOf = (outcome) => outcome.needs?.map(({ input }) => input);
