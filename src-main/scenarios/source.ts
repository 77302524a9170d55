/** From a request, or a saved run, to inputs and figures. */
import type { Database } from 'better-sqlite3';
import { ENGINE_VERSION } from '../../src-engine/index.ts';
import type { RunInputs, Scenario, ScenarioComparison, ScenarioSource } from '../api.ts';
import type { Watch } from '../pool/pool.ts';
import type { Valuer } from '../pool/valuer.ts';
import { getCalibration } from '../storage/calibrations.ts';
import { getPortfolio } from '../storage/portfolios.ts';
import { listPositions } from '../storage/positions.ts';
import { problem, refusal } from '../validation.ts';
import { compareScenarios } from './compare.ts';
import { BASE } from './ready-made.ts';
import { runFigures, runInputs, runSummary } from './runs.ts';
import { scenariosNamed } from './store.ts';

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
  { db, valuer }: { db: Database; valuer: Valuer },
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
