import { basename } from 'node:path';
import type { HistoryRequest, ReadOptions } from '../../api.ts';
import { ServiceError } from '../../errors.ts';
import { previewHistory } from '../../market/history.ts';
import { MAX_FILE_BYTES } from '../../tables/options.ts';
import { inputName, printJson, readInput, say } from './io.ts';
import { unanswered } from './reading.ts';

export type CalibrateOptions = Pick<HistoryRequest, 'names' | 'window'> & ReadOptions;

export async function calibrateCommand(
  paths: string[],
  { names, window, ...options }: CalibrateOptions,
): Promise<void> {
  const files = [];
  for (const path of paths) {
    files.push({ name: basename(inputName(path)), base64: (await readInput(path, MAX_FILE_BYTES)).toString('base64') });
  }
  const preview = await previewHistory({ files, names, window, options });
  if (preview.status === 'question') throw unanswered(preview.question);
  const { badRows, badRowCount } = preview;
  for (const { file, line, message } of badRows) say(`${file}, line ${line}: ${message}`);
  if (badRowCount > badRows.length) say(`and ${badRowCount - badRows.length} more bad rows`);
  if (preview.status === 'unfit') throw new ServiceError('bad-file', preview.reason);
  const { assets, correlation, source, warnings } = preview.fit;
  warnings.forEach(say);
  printJson({ market: { assets, correlation }, diagnostics: { ...source, warnings, badRowCount, badRows } });
}
