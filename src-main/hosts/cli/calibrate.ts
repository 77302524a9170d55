import { basename } from 'node:path';
import { z } from 'zod';
import type { FilesContents, FilesRequest, MarketPatch, Question, ReadOptions } from '../../api.ts';
import { chainsToPatches, quoteDateOf, type ChainFlags } from '../../features/market/chains/index.ts';
import { today } from '../../common/dates.ts';
import { ServiceError } from '../../platform/errors.ts';
import { contentsOf, fitMarketFiles, readMarketFiles, type MarketFiles } from '../../features/market/files.ts';
import { fitChoices } from '../../features/market/calibrations/fit-choices.ts';
import { jobMarket } from '../../features/market/calibrations/job-market.ts';
import { mergePatches } from '../../features/market/patches.ts';
import { Unfit } from '../../features/market/reading/unfit.ts';
import { Ambiguity, assertWithinLimit, MAX_FILE_BYTES } from '../../platform/tables/options.ts';
import { laterQuestions } from '../../platform/tables/questions.ts';
import { readTable, type Table } from '../../platform/tables/table.ts';
import { counted, listed } from '../../common/text.ts';
import { validated } from '../../platform/validation.ts';
import { inputName, printJson, readInput, say } from './io.ts';
import { flagOf, unanswered } from './reading.ts';

export type CalibrateOptions = Omit<FilesRequest, 'files' | 'options' | 'givenNames'> &
  ReadOptions &
  Omit<ChainFlags, 'name'> & { name?: string[] };

/** Under a refusal, which they may explain. */
const MOST_BAD_ROWS_SHOWN = 3;

interface Input {
  name: string;
  bytes: Buffer;
}

async function readPaths(paths: string[]): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const path of paths) {
    inputs.push({ name: basename(inputName(path)), bytes: await readInput(path, MAX_FILE_BYTES) });
    assertWithinLimit(inputs.map(({ bytes }) => bytes.length));
  }
  return inputs;
}

async function readFiles(inputs: Input[], options: CalibrateOptions): Promise<MarketFiles> {
  const tables: Table[] = [];
  for (const { name, bytes } of inputs) tables.push(await readTable(name, bytes, options));
  return readMarketFiles(tables, options.name);
}

/** A chain is fitted last, on the curve and the dividends of its own day. Its figures replace a history's. */
function fit(read: MarketFiles, options: CalibrateOptions): { patch: MarketPatch; chains?: object[] } {
  const choices = validated(z.object(fitChoices), options);
  if (read.chains.length === 0) {
    const { patch } = fitMarketFiles(read, choices);
    return { patch: { ...patch, rate: patch.rate ?? options.rate } };
  }
  const flags = { ...options, name: options.name?.at(-1) };
  const quoteDate = quoteDateOf(read.chains, flags);
  const { patch: others } = fitMarketFiles(read, choices, quoteDate);
  const areSpotsCurrent = others.fits.every((each) => each.kind !== 'history' || each.to === quoteDate);
  const assets = others.assets.map((asset) => (areSpotsCurrent ? asset : { ...asset, spot: undefined }));
  const patches = chainsToPatches(read.chains, { asOf: quoteDate, rate: others.rate, assets }, flags);
  return {
    patch: mergePatches([others, ...patches]),
    chains: patches.map(({ assets: [{ name }], details }) => ({ name, ...details })),
  };
}

function idleOptions({ chains, yields }: MarketFiles, options: CalibrateOptions): string[] {
  const forChains = ['model', 'spot', 'quoteDate', 'yield', 'exercise', 'quotes'] as const;
  const idle = chains.length > 0 ? [] : forChains.filter((option) => options[option] !== undefined).map(flagOf);
  return [
    idle.length > 0 && `No file is an option chain, so ${listed(idle)} had no effect.`,
    chains.length === 0 && yields.length > 0 && options.rate !== undefined && 'The files’ rates are used, not --rate.',
    options.decay !== undefined && options.estimator !== 'ewma' && '--decay has no effect without --estimator ewma.',
  ].filter((warning) => warning !== false);
}

function badRowLines({ badRows, badRowCount }: FilesContents, most = badRows.length): string[] {
  const lines = badRows.slice(0, most).map(({ file, line, message }) => `${file}, line ${line}: ${message}`);
  return badRowCount > lines.length ? [...lines, `and ${counted(badRowCount - lines.length, 'more bad row')}`] : lines;
}

function fitOrRefuse(read: MarketFiles, options: CalibrateOptions): ReturnType<typeof fit> {
  try {
    return fit(read, options);
  } catch (error) {
    if (!(error instanceof Unfit)) throw error;
    throw new Unfit([error.message, ...badRowLines(contentsOf(read), MOST_BAD_ROWS_SHOWN)].join('\n'));
  }
}

async function calibrate(inputs: Input[], options: CalibrateOptions): Promise<void> {
  const read = await readFiles(inputs, options);
  const { patch, chains } = fitOrRefuse(read, options);
  const contents = contentsOf(read);
  const { files, badRows, badRowCount } = contents;
  badRowLines(contents).forEach(say);
  const asOf = patch.asOf ?? today();
  const { market, warnings: leftOut } = jobMarket(patch, asOf);
  const warnings = [...patch.fits.flatMap((each) => each.warnings), ...leftOut, ...idleOptions(read, options)];
  warnings.forEach(say);
  printJson({ market, diagnostics: { asOf, files, fits: patch.fits, chains, warnings, badRowCount, badRows } });
}

/** A line for each question, with the option that answers it, and one for what a chain still needs. */
async function allUnanswered(first: Question, inputs: Input[], options: CalibrateOptions): Promise<ServiceError> {
  const { questions, refusal } = await laterQuestions(first, options, async (supposed) => {
    const all = { ...options, ...supposed, model: 'atm' as const };
    fit(await readFiles(inputs, all), all);
  });
  const lines = [first, ...questions].map((question) => unanswered(question).message);
  if (refusal?.code === 'ambiguous-file') lines.push(refusal.message);
  return new ServiceError('ambiguous-file', lines.join('\n'));
}

export async function calibrateCommand(paths: string[], options: CalibrateOptions): Promise<void> {
  const inputs = await readPaths(paths);
  try {
    await calibrate(inputs, options);
  } catch (error) {
    throw error instanceof Ambiguity ? await allUnanswered(error.question, inputs, options) : error;
  }
}
