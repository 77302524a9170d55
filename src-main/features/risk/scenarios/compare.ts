/** A portfolio in the base and under several scenarios, each valued in full as the book is. */
import { PROFIT_MEASURES, sumsOf } from '../../../common/measures.ts';
import { cancelled } from '../../../platform/errors.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { Position } from '../../book/positions/api.ts';
import { unvaluedRow } from '../../book/valuation/book.ts';
import { eachPosition, isSlowIn } from '../../book/valuation/each-position.ts';
import { noticesOn } from '../../book/valuation/notices.ts';
import { hedgesOf, totalsOf } from '../../book/valuation/totals.ts';
import type { RunInputs, ScenarioBook, ScenarioComparison, ScenarioRow } from './api.ts';
import { rowOf, standingIn } from './row.ts';
import type { ScenarioTasks } from './tasks.ts';
import { worldsOf, type World } from './world.ts';

/** A position, the worlds that hold it, and its row in each. */
interface Holding {
  position: Position;
  worlds: World[];
  rows: ScenarioRow[];
}

/** The position's row in each of `worlds`. If it fails in one it has failed in all. */
async function rowsOf(
  valuer: Valuer<ScenarioTasks>,
  position: Position,
  base: World,
  worlds: World[],
  options: ValueOptions,
) {
  const { signal, lane, onProgress } = options;
  let current = base;
  try {
    const start = await standingIn(valuer, base, position, { signal, lane });
    const rows: ScenarioRow[] = [];
    for (const world of worlds) {
      current = world;
      const advance = (share: number) => onProgress?.((rows.length + share) / worlds.length);
      const end =
        world === base ? start : await standingIn(valuer, world, position, { ...options, onProgress: advance });
      rows.push(rowOf(position, start, end));
    }
    return rows;
  } catch (error) {
    if (signal?.aborted) throw cancelled();
    const row = unvaluedRow(position, error);
    const reason = current === base ? row.reason : `Under "${current.scenario.name}": ${row.reason}`;
    return worlds.map((): ScenarioRow => ({ ...row, reason }));
  }
}

function bookOf({ scenario, to, repair, notices }: World, rows: ScenarioRow[]): ScenarioBook {
  const valued = rows.filter((row) => row.state === 'valued');
  const totals = { ...totalsOf(rows), ...sumsOf(PROFIT_MEASURES, valued) };
  return { scenario, date: to, rows, totals, hedges: hedgesOf(rows), repair, notices };
}

export async function compareScenarios(
  valuer: Valuer<ScenarioTasks>,
  inputs: RunInputs,
  watch: Watch,
): Promise<ScenarioComparison> {
  const worlds = await worldsOf(valuer, inputs, watch.signal);
  const [base] = worlds;
  const holdings = new Map<number, Holding>();
  for (const world of worlds) {
    for (const position of world.positions) {
      const holding = holdings.get(position.id) ?? { position, worlds: [], rows: [] };
      holding.worlds.push(world);
      holdings.set(position.id, holding);
    }
  }
  await eachPosition(valuer, [...holdings.values()], watch, {
    isSlow: ({ position }) => isSlowIn(base.end, base.to, position),
    async work(holding, options) {
      holding.rows = await rowsOf(valuer, holding.position, base, holding.worlds, options);
    },
  });
  const rowsIn = (world: World): ScenarioRow[] =>
    world.positions.flatMap(({ id }) => {
      const holding = holdings.get(id);
      return holding ? holding.rows[holding.worlds.indexOf(world)] : [];
    });
  const books = worlds.map((world) => bookOf(world, rowsIn(world)));
  return { books, notices: noticesOn(inputs.calibration, inputs.valuationDate) };
}
