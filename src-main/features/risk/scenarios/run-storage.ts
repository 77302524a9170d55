/** Saved runs: a comparison's figures, with copies of everything that it was computed from. */
import type { Database } from 'better-sqlite3';
import { ENGINE_VERSION } from '../../../../src-engine/index.ts';
import { change } from '../../../platform/database/database.ts';
import { found, setDeleted } from '../../../platform/database/rows.ts';
import type { Run, RunInputs, RunSummary, ScenarioComparison } from './api.ts';

type Heading = Pick<RunSummary, 'id' | 'name' | 'createdAt' | 'engineVersion'>;
type Details = Omit<RunSummary, keyof Heading>;
type Row = Heading & { summary: string };

const SELECT = `
  SELECT id, name, created_at AS createdAt, engine_version AS engineVersion, summary
  FROM runs WHERE deleted_at IS NULL`;

const fromRow = ({ summary, ...heading }: Row): RunSummary => ({ ...heading, ...(JSON.parse(summary) as Details) });

export function listRuns(db: Database): RunSummary[] {
  return db.prepare<[], Row>(`${SELECT} ORDER BY id DESC`).all().map(fromRow);
}

export function runSummary(db: Database, id: number): RunSummary {
  return fromRow(found(db.prepare<[number], Row>(`${SELECT} AND id = ?`).get(id), 'run', id));
}

function stored(db: Database, column: 'inputs' | 'figures', id: number): unknown {
  const select = db.prepare<[number], string>(`SELECT ${column} FROM runs WHERE id = ? AND deleted_at IS NULL`);
  return JSON.parse(found(select.pluck().get(id), 'run', id));
}

export const runInputs = (db: Database, id: number) => stored(db, 'inputs', id) as RunInputs;
export const runFigures = (db: Database, id: number) => stored(db, 'figures', id) as ScenarioComparison;

export function getRun(db: Database, id: number): Run {
  return { ...runSummary(db, id), inputs: runInputs(db, id), comparison: runFigures(db, id) };
}

export function saveRun(db: Database, name: string, inputs: RunInputs, comparison: ScenarioComparison): RunSummary {
  const { portfolio, calibration, valuationDate, scenarios } = inputs;
  const details: Details = {
    portfolio: portfolio.name,
    currency: portfolio.currency,
    calibration: calibration.name,
    calibrationVersion: calibration.version,
    valuationDate,
    scenarios: scenarios.map((scenario) => scenario.name),
  };
  const insert = db.prepare(
    'INSERT INTO runs (name, created_at, engine_version, summary, inputs, figures) VALUES (?, ?, ?, ?, ?, ?)',
  );
  const texts = [details, inputs, comparison].map((part) => JSON.stringify(part));
  const row = [name, new Date().toISOString(), ENGINE_VERSION, ...texts];
  return change(db, () => runSummary(db, Number(insert.run(row).lastInsertRowid)));
}

export function restoreRun(db: Database, id: number): RunSummary {
  return change(db, () => {
    setDeleted(db, 'run', id, false);
    return runSummary(db, id);
  });
}
