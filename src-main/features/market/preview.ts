/** What the app is told of some files before anything is stored. */
import type { IsoDate } from '../../common/dates.ts';
import { Ambiguity } from '../../platform/tables/options.ts';
import { laterQuestions } from '../../platform/tables/questions.ts';
import { readTables } from '../../platform/tables/table.ts';
import type { FilesPreview, FilesRequest, PriceSeries } from './calibrations/api.ts';
import { contentsOf, fitMarketFiles, readMarketFiles, type MarketFiles } from './files.ts';
import { Unfit } from './reading/unfit.ts';

async function read({ files, options, givenNames }: FilesRequest): Promise<MarketFiles> {
  return readMarketFiles(await readTables(files, options), givenNames);
}

/** It matters only to the other files. */
async function quoteDateAmong({ chains, files }: MarketFiles): Promise<IsoDate | undefined> {
  if (chains.length === 0 || chains.length === files.length) return undefined;
  return (await import('./chains/index.ts')).quoteDateOf(chains, {});
}

export async function previewFiles(request: FilesRequest): Promise<FilesPreview> {
  let files: MarketFiles | undefined;
  try {
    files = await read(request);
    const quoteDate = await quoteDateAmong(files);
    return { status: 'fitted', patch: fitMarketFiles(files, request, quoteDate).patch, ...contentsOf(files) };
  } catch (error) {
    if (error instanceof Ambiguity) {
      const { question } = error;
      const later = await laterQuestions(question, request.options ?? {}, (options) => read({ ...request, options }));
      return { status: 'question', question, otherQuestions: later.questions };
    }
    if (error instanceof Unfit && files) return { status: 'unfit', reason: error.message, ...contentsOf(files) };
    throw error;
  }
}

export async function pricesToKeep(requests: FilesRequest[]): Promise<PriceSeries[]> {
  const prices = [];
  for (const request of requests) prices.push(...fitMarketFiles(await read(request), request).prices);
  return prices;
}
