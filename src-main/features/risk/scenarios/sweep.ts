/**
 * A portfolio's profit under many moves of the spots, with one solve for each option. Today's values are taken by the
 * same computation as the moved ones, so that no move gives exactly no profit.
 */
import type { IsoDate } from '../../../common/dates.ts';
import { cancelled, toFailure } from '../../../platform/errors.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { Position } from '../../book/positions/api.ts';
import { eachPosition, isSlowIn } from '../../book/valuation/each-position.ts';
import { assertAlive } from '../../book/valuation/resolve.ts';
import type { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { LeftOut, ProfitCell } from './profit-api.ts';
import { passageIn } from './row.ts';
import type { ScenarioTasks } from './tasks.ts';
import type { World } from './world.ts';

export interface Moves extends Pick<World, 'start' | 'from' | 'to'> {
  /** What each move multiplies a name's spot by. */
  factorsOf: (name: string) => readonly number[];
}

/** A figure for each move, and then the error of each. */
type ByMove = Float64Array;
export type Profits = Map<Position, ByMove>;

interface Holding {
  position: Position;
  slow: boolean;
  /** The price of one unit, and its error. */
  today?: ByMove;
}

/** Of one unit. A share's dividends make up for the drops in its spot, so passing days do not change its worth. */
async function worthsOf(
  valuer: Valuer<ScenarioTasks>,
  { terms }: Position,
  moves: Moves,
  options: ValueOptions,
): Promise<ByMove> {
  if (terms.kind === 'shares') {
    const [{ name, spot }] = moves.start.select([terms.name]).assets;
    const factors = moves.factorsOf(name);
    return Float64Array.from([...factors.map((factor) => spot * factor), ...factors.map(() => 0)]);
  }
  const { lane = 'long', ...watch } = options;
  // The size of a position and its label do not change its price, so positions that differ in them alone share it.
  const passage = passageIn(moves, { ...terms, quantity: 1, multiplier: 1, label: undefined });
  const factors = passage.market.assets.map(({ name }) => moves.factorsOf(name));
  return valuer.answer('worths', { passage, factors }, lane, watch);
}

function profitsOf({ terms }: Position, [todaysPrice, todaysError]: ByMove, worths: ByMove): ByMove {
  const units = terms.quantity * (terms.kind === 'option' ? terms.multiplier : 1);
  const count = worths.length / 2;
  const profits = new Float64Array(worths.length);
  for (let move = 0; move < count; move++) {
    if (worths[move] === todaysPrice) continue;
    profits[move] = units * (worths[move] - todaysPrice);
    profits[count + move] = Math.abs(units) * (worths[count + move] + todaysError);
  }
  return profits;
}

export class Sweep {
  private readonly valuer: Valuer<ScenarioTasks>;
  private readonly signal: AbortSignal | undefined;
  private readonly reasons = new Map<Position, string>();
  private positions: readonly Position[] = [];
  private holdings: Holding[] = [];

  constructor(valuer: Valuer<ScenarioTasks>, signal?: AbortSignal) {
    this.valuer = valuer;
    this.signal = signal;
  }

  /** The positions that have not failed so far. */
  get included(): Position[] {
    return this.holdings.map(({ position }) => position);
  }

  get leftOut(): LeftOut[] {
    return this.positions.flatMap((position) => {
      const reason = this.reasons.get(position);
      return reason === undefined ? [] : { position, reason };
    });
  }

  /** Values the positions today. */
  async open(positions: readonly Position[], market: NamedMarket, date: IsoDate): Promise<void> {
    this.positions = positions;
    this.holdings = positions.map((position) => ({ position, slow: false }));
    const still = { start: market, from: date, to: date, factorsOf: () => [1] };
    await this.eachHolding(
      (holding) => (holding.slow = isSlowIn(market, date, holding.position)),
      async (holding, options) => {
        const { terms } = holding.position;
        if (terms.kind === 'option') assertAlive(terms, date);
        holding.today = await worthsOf(this.valuer, holding.position, still, options);
      },
    );
  }

  /** Each included position's profit under each move. */
  async profits(moves: Moves, onProgress?: Watch['onProgress']): Promise<Profits> {
    const profits: Profits = new Map();
    await this.eachHolding(
      ({ slow }) => slow,
      async ({ position, today }, options) => {
        const worths = await worthsOf(this.valuer, position, moves, options);
        if (today) profits.set(position, profitsOf(position, today, worths));
      },
      onProgress,
    );
    return profits;
  }

  /** A holding whose work fails is left out from then on. */
  private async eachHolding(
    isSlow: (holding: Holding) => boolean,
    attempt: (holding: Holding, options: ValueOptions) => Promise<void>,
    onProgress?: Watch['onProgress'],
  ): Promise<void> {
    const work = (holding: Holding, options: ValueOptions): Promise<void> =>
      attempt(holding, options).catch((error: unknown) => {
        if (this.signal?.aborted) throw cancelled();
        this.reasons.set(holding.position, toFailure(error).message);
      });
    await eachPosition(this.valuer, this.holdings, { signal: this.signal, onProgress }, { isSlow, work });
    this.holdings = this.holdings.filter(({ position }) => !this.reasons.has(position));
  }
}

/** The profit of these positions together under each of `count` moves. */
export function summed(profits: Profits, positions: Position[], count: number): ProfitCell[] {
  const sums = new Float64Array(2 * count);
  for (const position of positions) profits.get(position)?.forEach((figure, place) => (sums[place] += figure));
  return Array.from({ length: count }, (_, move) => ({ pnl: sums[move], error: sums[count + move] }));
}
