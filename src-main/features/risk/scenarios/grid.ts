/** The heat map and the ladder: a portfolio's profit over moves of the spots, of the volatilities and of the date. */
import { addDays } from '../../../common/dates.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { RunInputs, Scenario } from './api.ts';
import type { GridAxes, ProfitGrid } from './profit-api.ts';
import { shockToAll } from './ready-made.ts';
import { applyShocks } from './shock.ts';
import { summed, Sweep, type Profits } from './sweep.ts';
import type { ScenarioTasks } from './tasks.ts';
import { worldOf } from './world.ts';

export interface GridRequest extends GridAxes {
  inputs: RunInputs;
  /** The grid's moves come on top of it. */
  scenario: Scenario;
  notices: string[];
  signal: AbortSignal;
  onUpdate: (grid: ProfitGrid) => void;
}

/** The rows nearest to today's market are wanted first. */
function urgentFirst(rows: GridAxes['rows']): number[] {
  return [...rows.keys()].sort(
    (a, b) => rows[a].days - rows[b].days || Math.abs(rows[a].volMove) - Math.abs(rows[b].volMove),
  );
}

export async function profitGrid(valuer: Valuer<ScenarioTasks>, request: GridRequest): Promise<ProfitGrid> {
  const { inputs, scenario, spotMoves, rows, signal, onUpdate } = request;
  const world = await worldOf(valuer, inputs, scenario, signal);
  const notices = new Set([...request.notices, ...world.notices]);
  const sweep = new Sweep(valuer, signal);
  const finished = new Map<number, Profits>();
  const snapshot = (): ProfitGrid => {
    const { included, leftOut } = sweep;
    const cells = rows.map((_, row) => {
      const profits = finished.get(row);
      return profits ? summed(profits, included, spotMoves.length) : null;
    });
    return { spotMoves, rows, cells, leftOut, notices: [...notices], progress: finished.size / rows.length };
  };
  onUpdate(snapshot());
  await sweep.open(world.positions, new NamedMarket(inputs.calibration.market), world.from);
  const factors = spotMoves.map((move) => 1 + move);
  for (const row of urgentFirst(rows)) {
    const { volMove, days } = rows[row];
    const shocked = applyShocks(world.start.figures, [shockToAll('vol', 'absolute', volMove)]);
    if (shocked.notices.length > 0) notices.add('A volatility that a row would take below zero is held at zero.');
    const start = new NamedMarket(shocked.market);
    const moves = { start, from: world.from, to: addDays(world.to, days), factorsOf: () => factors };
    finished.set(row, await sweep.profits(moves));
    onUpdate(snapshot());
  }
  return snapshot();
}
