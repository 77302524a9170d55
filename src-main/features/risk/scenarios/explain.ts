/** The profit from one book to another, split by cause. It is that of the positions held in the first. */
import { isDeepStrictEqual } from 'node:util';
import type { IsoDate } from '../../../common/dates.ts';
import { sum } from '../../../common/numbers.ts';
import { counted } from '../../../common/text.ts';
import { cancelled, toFailure } from '../../../platform/errors.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { Position, PositionTerms } from '../../book/positions/api.ts';
import { namesOf } from '../../book/positions/describe.ts';
import { eachPosition, isSlowIn } from '../../book/valuation/each-position.ts';
import type { ScenarioRow, ValuedScenarioRow } from './api.ts';
import { causesOf, paidBetween, type Moment } from './causes.ts';
import type { Causes, Explained, Explanation, LeftOut } from './profit-api.ts';
import type { ScenarioTasks } from './tasks.ts';
import { isWhatIf, type World } from './world.ts';

const NO_CAUSES: Causes = {
  delta: 0,
  gamma: 0,
  crossGamma: 0,
  vega: 0,
  correlation: 0,
  rho: 0,
  yields: 0,
  theta: 0,
  higherOrder: 0,
  settlements: 0,
  trades: 0,
  unexplained: 0,
};

export interface Side {
  world: World;
  rows: ScenarioRow[];
}

export interface Sides {
  from: Side;
  to: Side;
  /** Whether both books come from one source, so that a what-if trade with one id is one trade. */
  related: boolean;
}

/** A position's rows in the two books. */
interface Pair {
  position: Position;
  opening?: ScenarioRow;
  closing?: ScenarioRow;
}

function pairsOf({ from, to, related }: Sides): Pair[] {
  const unmatched = new Map(to.rows.map((row) => [row.position.id, row]));
  const pairs = from.rows.map((opening): Pair => {
    const { position } = opening;
    const closing = related || !isWhatIf(position) ? unmatched.get(position.id) : undefined;
    if (closing) unmatched.delete(position.id);
    return { position, opening, closing };
  });
  return [...pairs, ...[...unmatched.values()].map((closing) => ({ position: closing.position, closing }))];
}

function explained(pnl: number, error: number, known: Partial<Causes>): Explained {
  return {
    pnl,
    error: pnl === 0 ? 0 : error,
    causes: { ...NO_CAUSES, ...known, unexplained: pnl - sum(Object.values(known)) },
  };
}

function momentOf({ end }: World, position: Position, date: IsoDate): Moment {
  return { market: end.select(namesOf(position)), date };
}

async function explainHeld(
  valuer: Valuer<ScenarioTasks>,
  sides: Sides,
  opening: ValuedScenarioRow,
  closing: ValuedScenarioRow,
  options: ValueOptions,
): Promise<Explained> {
  const { position } = opening;
  const { terms } = position;
  const worlds = [sides.from.world, sides.to.world];
  const scale = terms.quantity / closing.position.terms.quantity;
  const pnl = scale * closing.figures.value - opening.figures.value + (scale * closing.cash - opening.cash);
  const error = Math.abs(scale) * closing.figures.valueError + opening.figures.valueError;
  if (terms.kind === 'shares') {
    // Each row's cash counts from its own valuation date.
    const [first, second] = worlds.map((world) => momentOf(world, position, world.from));
    const delta = pnl + terms.quantity * paidBetween(first, second, 0);
    return explained(delta, 0, { delta });
  }
  if (opening.settlement ?? closing.settlement) return explained(pnl, error, { settlements: pnl });
  const [from, to] = worlds.map((world) => momentOf(world, position, world.to));
  return explained(pnl, error, await causesOf(valuer, { terms, opening, closing, from, to }, options));
}

const contractOf = ({ quantity, label, ...contract }: PositionTerms) => contract;

/** Its profit, or why it is left out. */
async function explainPair(
  valuer: Valuer<ScenarioTasks>,
  sides: Sides,
  pair: Pair,
  options: ValueOptions,
): Promise<Explained | string> {
  const { position, opening, closing } = pair;
  if (opening && opening.state !== 'valued') return opening.reason;
  if (closing && closing.state !== 'valued') return closing.reason;
  if (!opening || !closing) {
    if (!isWhatIf(position)) return opening ? 'It is not held in the second.' : 'It is not held in the first.';
    const trades = (closing?.pnl ?? 0) - (opening?.pnl ?? 0);
    return explained(trades, (closing ?? opening)?.pnlError ?? 0, { trades });
  }
  if (!isDeepStrictEqual(contractOf(position.terms), contractOf(closing.position.terms)))
    return 'Its terms were edited in between.';
  try {
    return await explainHeld(valuer, sides, opening, closing, options);
  } catch (error) {
    if (options.signal?.aborted) throw cancelled();
    return toFailure(error).message;
  }
}

export async function explain(valuer: Valuer<ScenarioTasks>, sides: Sides, watch: Watch): Promise<Explanation> {
  const pairs = pairsOf(sides);
  const findings = new Array<Explained | string>(pairs.length);
  const items = pairs.map((pair, index) => ({ ...pair, index }));
  const { end, to } = sides.from.world;
  await eachPosition(valuer, items, watch, {
    isSlow: ({ position }) => isSlowIn(end, to, position),
    async work(pair, options) {
      findings[pair.index] = await explainPair(valuer, sides, pair, options);
    },
  });
  const rows: Explanation['rows'] = [];
  const leftOut: LeftOut[] = [];
  let resized = 0;
  for (const [index, { position, closing }] of pairs.entries()) {
    const finding = findings[index];
    if (typeof finding === 'string') leftOut.push({ position, reason: finding });
    else rows.push({ position, ...finding });
    if (typeof finding !== 'string' && closing && closing.position.terms.quantity !== position.terms.quantity)
      resized++;
  }
  const causes = { ...NO_CAUSES };
  for (const cause of Object.keys(causes) as (keyof Causes)[])
    causes[cause] = sum(rows.map((row) => row.causes[cause]));
  const notices =
    resized > 0
      ? [`The quantity of ${counted(resized, 'position')} changed in between. The first quantity is used.`]
      : [];
  return {
    pnl: sum(rows.map(({ pnl }) => pnl)),
    error: sum(rows.map(({ error }) => error)),
    causes,
    rows,
    leftOut,
    notices,
  };
}
