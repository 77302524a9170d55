/** Saved scenarios. They belong to no portfolio, so one serves them all. */
import type { Database } from 'better-sqlite3';
import { looseKey } from '../../../common/names.ts';
import { listed } from '../../../common/text.ts';
import type { Problem } from '../../../common/failure.ts';
import { change } from '../../../platform/database/database.ts';
import { found, setDeleted } from '../../../platform/database/rows.ts';
import { ServiceError } from '../../../platform/errors.ts';
import { problem, refusal } from '../../../platform/validation.ts';
import type { Scenario, ScenarioDraft } from './api.ts';
import { described } from './describe.ts';
import { READY_MADE } from './ready-made.ts';

type Definition = Omit<ScenarioDraft, 'name'>;

function savedScenarios(db: Database): Scenario[] {
  const select = db.prepare<[], { id: number; name: string; definition: string }>(
    'SELECT id, name, definition FROM scenarios WHERE deleted_at IS NULL',
  );
  return select
    .all()
    .map(({ id, name, definition }) => described({ name, ...(JSON.parse(definition) as Definition) }, id))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}

function getScenario(db: Database, id: number): Scenario {
  const scenario = savedScenarios(db).find((each) => each.id === id);
  return found(scenario, 'scenario', id);
}

export function listScenarios(db: Database): Scenario[] {
  const saved = savedScenarios(db);
  const taken = new Set(saved.map(({ name }) => looseKey(name)));
  return [...saved, ...READY_MADE.filter(({ name }) => !taken.has(looseKey(name)))];
}

/** In the order of `names`, each once. */
export function scenariosNamed(db: Database, names: readonly string[]): Scenario[] {
  const all = listScenarios(db);
  const chosen = names.map((name) => {
    const scenario = all.find((each) => looseKey(each.name) === looseKey(name));
    if (scenario) return scenario;
    const known = listed(all.map((each) => `"${each.name}"`));
    throw new ServiceError('not-found', `There is no scenario "${name}". The scenarios are ${known}.`);
  });
  return [...new Set(chosen)];
}

export function nameProblems(db: Database, name: string, ownId?: number): Problem[] {
  const taken = savedScenarios(db).some((other) => other.id !== ownId && looseKey(other.name) === looseKey(name));
  return taken ? [problem('draft.name', name, 'must differ from the other saved scenarios')] : [];
}

export function saveScenario(db: Database, { name, ...definition }: ScenarioDraft, id?: number): Scenario {
  return change(db, () => {
    const problems = nameProblems(db, name, id);
    if (problems.length > 0) throw refusal(problems);
    const text = JSON.stringify(definition);
    if (id === undefined) {
      const insert = db.prepare('INSERT INTO scenarios (name, definition) VALUES (?, ?)');
      return getScenario(db, Number(insert.run(name, text).lastInsertRowid));
    }
    db.prepare('UPDATE scenarios SET name = ?, definition = ? WHERE id = ?').run(name, text, id);
    return getScenario(db, id);
  });
}

/** If its name has been taken meanwhile, it comes back as "name (2)". */
export function restoreScenario(db: Database, id: number): Scenario {
  return change(db, () => {
    setDeleted(db, 'scenario', id, false);
    const { name, shocks, days, trades } = getScenario(db, id);
    let free = name;
    for (let count = 2; nameProblems(db, free, id).length > 0; count++) free = `${name} (${count})`;
    return saveScenario(db, { name: free, shocks, days, trades }, id);
  });
}
