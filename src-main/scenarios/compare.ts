/** A portfolio in the base and under several scenarios, each valued in full as the book is. */
import type { Position, Profit, RunInputs, ScenarioBook, ScenarioComparison, ScenarioRow } from '../api.ts';
import { unvaluedRow } from '../book/book.ts';
import { noticesOn } from '../book/notices.ts';
import { hedgesOf, totalsOf } from '../book/totals.ts';
import { cancelled } from '../errors.ts';
import { eachWatched } from '../pool/each.ts';
import type { Watch } from '../pool/pool.ts';
import type { Valuer } from '../pool/valuer.ts';
import { rowOf, standingIn } from './row.ts';
import { worldsOf, type World } from './world.ts';

/** The position's row in each of `worlds`. If it fails in one it has failed in all. */
async function rowsOf(valuer: Valuer, position: Position, base: World, worlds: World[], { signal, onProgress }: Watch) {
  let current = base;
  try {
    const start = await standingIn(valuer, base, position, { signal });
    const rows: ScenarioRow[] = [];
    for (const world of worlds) {
      current = world;
      const advance = (share: number) => onProgress?.((rows.length + share) / worlds.length);
      const end = world === base ? start : await standingIn(valuer, world, position, { signal, onProgress: advance });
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
  const sum = (measure: keyof Profit): number => valued.reduce((total, row) => total + row[measure], 0);
  const totals = { ...totalsOf(rows), cash: sum('cash'), pnl: sum('pnl'), pnlError: sum('pnlError') };
  return { scenario, date: to, rows, totals, hedges: hedgesOf(rows), repair, notices };
}

export async function compareScenarios(valuer: Valuer, inputs: RunInputs, watch: Watch): Promise<ScenarioComparison> {
  const worlds = await worldsOf(valuer, inputs, watch.signal);
  const held = worlds.map((world) => new Set(world.positions.map(({ id }) => id)));
  const positions = new Map(worlds.flatMap((world) => world.positions.map((position) => [position.id, position])));
  const rows = new Map(worlds.map((world) => [world, new Map<number, ScenarioRow>()]));
  await eachWatched([...positions.values()], valuer.width, watch, async (position, own) => {
    const holders = worlds.filter((_, index) => held[index].has(position.id));
    const found = await rowsOf(valuer, position, worlds[0], holders, own);
    holders.forEach((world, index) => rows.get(world)?.set(position.id, found[index]));
  });
  const books = worlds.map((world) =>
    bookOf(
      world,
      world.positions.flatMap(({ id }) => rows.get(world)?.get(id) ?? []),
    ),
  );
  return { books, notices: noticesOn(inputs.calibration, inputs.valuationDate) };
}
