/** The report command. What it is not told, it takes from the app's top bar, so its figures are those on screen. */
import { z } from 'zod';
import { quote } from '../../../src-engine/index.ts';
import { looseKey, sameName } from '../../common/names.ts';
import { listed } from '../../common/text.ts';
import type { AppState, ReportFormat, ScenarioRequest } from '../../api.ts';
import { ServiceError } from '../../platform/errors.ts';
import { openService, type Service } from '../../app.ts';
import { date, problem, refusal, validated } from '../../platform/validation.ts';
import { dataFolder } from '../data-dir.ts';
import { assertWritable, writeWhole } from '../write-file.ts';
import { say, showStatus } from './io.ts';
import type { AppOptions } from './serve.ts';

export interface ReportOptions extends AppOptions {
  portfolio: string;
  scenario?: string[];
  out: { path: string; format: ReportFormat };
  calibration?: string;
  calibrationVersion?: number;
  valuationDate?: string;
  charts?: number;
}

/** The first of `all` with that name, in any letter case. */
function named<Item extends { name: string }>(flag: string, name: string, all: Item[]): Item {
  const found = all.find((item) => item.name === name) ?? all.find((item) => looseKey(item.name) === looseKey(name));
  if (found) return found;
  const names = listed([...new Set(all.map((item) => `"${item.name}"`))]);
  throw refusal([problem(flag, name, `must be one that exists: ${names || 'there is none'}`)]);
}

function calibrationIn(
  { calibrations, settings }: AppState,
  { calibration, calibrationVersion }: ReportOptions,
): number {
  const chosen =
    calibration === undefined
      ? calibrations.find(({ id }) => id === settings.calibrationId)
      : named('--calibration', calibration, calibrations);
  if (!chosen) throw new ServiceError('not-found', 'There is no calibration. Save one on the Market screen.');
  const versions = calibrations.filter(({ name }) => sameName(name, chosen.name));
  const found = versions.find(({ version }) => version === (calibrationVersion ?? chosen.version));
  if (found) return found.id;
  const numbers = listed(versions.map(({ version }) => String(version)));
  throw refusal([problem('--calibration-version', calibrationVersion, `must be one of "${chosen.name}": ${numbers}`)]);
}

async function requestOf(service: Service, options: ReportOptions): Promise<ScenarioRequest> {
  const [state, scenarios] = await Promise.all([service.call('app.state', {}), service.call('scenarios.list', {})]);
  const day = { '--valuation-date': options.valuationDate ?? state.settings.valuationDate ?? state.today };
  return {
    portfolioId: named('--portfolio', options.portfolio, state.portfolios).id,
    calibrationId: calibrationIn(state, options),
    valuationDate: validated(z.object({ '--valuation-date': date }), day)['--valuation-date'],
    scenarios: (options.scenario ?? []).map((name) => named('--scenario', name, scenarios).name),
  };
}

export async function reportCommand(options: ReportOptions): Promise<void> {
  const { path, format } = options.out;
  const subject = `--out is ${quote(path)}, which`;
  await assertWritable(path, subject);
  const service = openService({ dataDir: dataFolder(options.dataDir), workers: options.workers });
  try {
    const input = { source: await requestOf(service, options), format, charts: options.charts };
    const emit = ({ progress }: { progress: number }) =>
      showStatus(`Making the report: ${Math.round(100 * progress)}%`);
    const { base64, notices } = await service.call('reports.export', input, { emit }).finally(() => showStatus(''));
    await writeWhole(path, Buffer.from(base64, 'base64'), subject);
    notices.forEach(say);
  } finally {
    await service.close();
  }
}
