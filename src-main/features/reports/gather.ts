/** Everything that a report is made from, as plain data for a worker. */
import { ENGINE_VERSION } from '../../../src-engine/index.ts';
import type { Resources } from '../../platform/dispatcher/handler.ts';
import { VERSION } from '../../platform/installation.ts';
import type { Watch } from '../../platform/pool/pool.ts';
import type { RunInputs, RunSummary, ScenarioComparison, ScenarioSource } from '../risk/scenarios/api.ts';
import { runSummary } from '../risk/scenarios/run-storage.ts';
import { engineNotices, valueScenarios } from '../risk/scenarios/source.ts';
import type { ScenarioTasks } from '../risk/scenarios/tasks.ts';

export interface ReportData {
  inputs: RunInputs;
  comparison: ScenarioComparison;
  /** The saved run that the figures come from, if they do. */
  run: RunSummary | null;
  /** What to say of boundaries that a newer engine draws for a saved run. */
  chartNotices: string[];
  /** An ISO 8601 instant. */
  producedAt: string;
  version: string;
  engineVersion: string;
}

export async function gather(
  resources: Resources<ScenarioTasks>,
  source: ScenarioSource,
  watch: Watch,
): Promise<ReportData> {
  const run = 'runId' in source ? runSummary(resources.db, source.runId) : null;
  return {
    ...(await valueScenarios(resources, source, watch)),
    run,
    chartNotices: engineNotices(resources.db, source),
    producedAt: new Date().toISOString(),
    version: VERSION,
    engineVersion: run?.engineVersion ?? ENGINE_VERSION,
  };
}
