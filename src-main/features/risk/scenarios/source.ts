/** From a request, or a saved run, to inputs and figures. */
import type { Database } from 'better-sqlite3';
import { ENGINE_VERSION } from '../../../../src-engine/index.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import { problem, refusal } from '../../../platform/validation.ts';
import { getPortfolio } from '../../book/portfolios/storage.ts';
import { listPositions } from '../../book/positions/storage.ts';
import { getCalibration } from '../../market/calibrations/storage.ts';
import type { RunInputs, Scenario, ScenarioComparison, ScenarioSource } from './api.ts';
import { compareScenarios } from './compare.ts';
import { BASE } from './ready-made.ts';
import { runFigures, runInputs, runSummary } from './run-storage.ts';
import { scenariosNamed } from './storage.ts';
import type { ScenarioTasks } from './tasks.ts';

export function inputsOf(db: Database, source: ScenarioSource): RunInputs {
  if ('runId' in source) return runInputs(db, source.runId);
  return {
    portfolio: getPortfolio(db, source.portfolioId),
    positions: listPositions(db, source.portfolioId),
    calibration: getCalibration(db, source.calibrationId),
    valuationDate: source.valuationDate,
    scenarios: scenariosNamed(db, source.scenarios),
  };
}

/** A portfolio's figures in the base and under each named scenario; or those that a run was saved with. */
export async function valueScenarios(
  { db, valuer }: { db: Database; valuer: Valuer<ScenarioTasks> },
  source: ScenarioSource,
  watch: Watch = {},
): Promise<{ inputs: RunInputs; comparison: ScenarioComparison }> {
  const inputs = inputsOf(db, source);
  const comparison = 'runId' in source ? runFigures(db, source.runId) : await compareScenarios(valuer, inputs, watch);
  return { inputs, comparison };
}

/** Book 0 is the base. */
export function scenarioAt({ scenarios }: RunInputs, book: number, field: string): Scenario {
  const scenario = [BASE, ...scenarios].at(book);
  if (!scenario) throw refusal([problem(field, book, `must be at most ${scenarios.length}`)]);
  return scenario;
}

/** What to say of figures that are computed afresh from the inputs of a run that another engine made. */
export function engineNotices(db: Database, source: ScenarioSource): string[] {
  if (!('runId' in source)) return [];
  const { name, engineVersion } = runSummary(db, source.runId);
  if (engineVersion === ENGINE_VERSION) return [];
  return [`"${name}" was saved by engine ${engineVersion}. What is revalued here uses engine ${ENGINE_VERSION}.`];
}
