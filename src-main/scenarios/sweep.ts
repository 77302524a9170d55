/**
 * A portfolio's profit under many moves of the spots, with one solve for each option. Today's values are taken by the
 * same computation as the moved ones, so that no move gives exactly no profit.
 */
import { isLong, type SpotPrice } from '../../src-engine/index.ts';
import type { IsoDate, LeftOut, MarketAsset, OptionTerms, Position, ProfitCell, ShareTerms } from '../api.ts';
import { resolveOption, type NamedMarket } from '../book/resolve.ts';
import { toFailure } from '../errors.ts';
import { eachWatched, takingTurns } from '../pool/each.ts';
import type { Watch } from '../pool/pool.ts';
import type { Valuer } from '../pool/valuer.ts';
import { passageIn } from './row.ts';
import type { Fan } from './tasks.ts';
import type { World } from './world.ts';

/** Options on one name are quick enough that sending them singly would cost more than valuing them. */
const LARGEST_BATCH = 25;

export interface Moves extends Pick<World, 'start' | 'from' | 'to'> {
  /** What each move multiplies a name's spot by. */
  factorsOf: (name: string) => readonly number[];
}

interface Holding {
  position: Position;
  units: number;
  long: boolean;
}

function movedSpots(moves: Moves, { name, spot }: MarketAsset): number[] {
  return moves.factorsOf(name).map((factor) => spot * factor);
}

function fanOf(moves: Moves, terms: OptionTerms): Fan {
  const passage = passageIn(moves, terms);
  const byAsset = passage.market.assets.map((asset) => movedSpots(moves, asset));
  return { passage, starts: byAsset[0].map((_, k) => byAsset.map((spots) => spots[k])) };
}

/** A share's dividends make up for the drops in its spot, so passing days do not change its worth. */
function shareWorths(moves: Moves, { name }: ShareTerms): SpotPrice[] {
  return movedSpots(moves, moves.start.select([name]).assets[0]).map((price) => ({ price, errorEstimate: 0 }));
}

export class Sweep {
  private readonly valuer: Valuer;
  private readonly signal: AbortSignal | undefined;
  private readonly reasons = new Map<Position, string>();
  private holdings: Holding[] = [];
  private today = new Map<Position, SpotPrice[]>();

  constructor(valuer: Valuer, signal?: AbortSignal) {
    this.valuer = valuer;
    this.signal = signal;
  }

  /** The positions that have not failed so far. */
  get included(): Position[] {
    return this.holdings.map(({ position }) => position);
  }

  get leftOut(): LeftOut[] {
    return [...this.reasons].map(([position, reason]) => ({ position, reason }));
  }

  /** Values the positions today. */
  async open(positions: readonly Position[], market: NamedMarket, date: IsoDate): Promise<void> {
    const pause = takingTurns(this.signal);
    for (const position of positions) {
      await pause();
      try {
        this.holdings.push({ position, ...Sweep.sized(position, market, date) });
      } catch (error) {
        this.reasons.set(position, toFailure(error).message);
      }
    }
    this.today = await this.worths({ start: market, from: date, to: date, factorsOf: () => [1] });
  }

  /** Each included position's profit under each move. */
  async profits(moves: Moves, onProgress?: Watch['onProgress']): Promise<Map<Position, ProfitCell[]>> {
    const worths = await this.worths(moves, onProgress);
    const profitsOf = ({ position, units }: Holding): ProfitCell[] => {
      const [today] = this.today.get(position) ?? [];
      return (worths.get(position) ?? []).map(({ price, errorEstimate }) =>
        price === today.price
          ? { pnl: 0, error: 0 }
          : { pnl: units * (price - today.price), error: Math.abs(units) * (errorEstimate + today.errorEstimate) },
      );
    };
    return new Map(this.holdings.map((holding) => [holding.position, profitsOf(holding)]));
  }

  /** Throws if the position cannot be valued today. */
  private static sized({ terms }: Position, market: NamedMarket, date: IsoDate): Omit<Holding, 'position'> {
    if (terms.kind === 'option') {
      return { units: terms.quantity * terms.multiplier, long: isLong(resolveOption(terms, market, date).job) };
    }
    market.select([terms.name]);
    return { units: terms.quantity, long: false };
  }

  private batches(): Holding[][] {
    const isQuick = ({ position: { terms }, long }: Holding) =>
      terms.kind === 'shares' || (!long && terms.legs.length === 1);
    const { quick = [], slow = [] } = Object.groupBy(this.holdings, (holding) => (isQuick(holding) ? 'quick' : 'slow'));
    const count = Math.max(Math.ceil(quick.length / LARGEST_BATCH), Math.min(quick.length, this.valuer.width));
    const size = Math.ceil(quick.length / count);
    const batches = Array.from({ length: count }, (_, k) => quick.slice(k * size, (k + 1) * size));
    return [...slow.map((holding) => [holding]), ...batches];
  }

  /** Of one unit. */
  private async worths(moves: Moves, onProgress?: Watch['onProgress']): Promise<Map<Position, SpotPrice[]>> {
    const worths = new Map<Position, SpotPrice[]>();
    await eachWatched(this.batches(), this.valuer.width, { signal: this.signal, onProgress }, async (batch, watch) => {
      const fans = new Map<Position, Fan>();
      for (const { position } of batch) {
        const { terms } = position;
        if (terms.kind === 'option') fans.set(position, fanOf(moves, terms));
        else worths.set(position, shareWorths(moves, terms));
      }
      if (fans.size === 0) return;
      const answers = await this.valuer.answer('worths', [...fans.values()], batch[0].long ? 'long' : 'view', watch);
      for (const [index, position] of [...fans.keys()].entries()) {
        const answer = answers[index];
        if ('reason' in answer) this.reasons.set(position, answer.reason);
        else worths.set(position, answer);
      }
    });
    this.holdings = this.holdings.filter(({ position }) => !this.reasons.has(position));
    return worths;
  }
}

/** The profit of these positions together under each of `count` moves. */
export function summed(profits: Map<Position, ProfitCell[]>, positions: Position[], count: number): ProfitCell[] {
  const cells = Array.from({ length: count }, () => ({ pnl: 0, error: 0 }));
  for (const position of positions) {
    for (const [k, { pnl, error }] of (profits.get(position) ?? []).entries()) {
      cells[k].pnl += pnl;
      cells[k].error += error;
    }
  }
  return cells;
}
