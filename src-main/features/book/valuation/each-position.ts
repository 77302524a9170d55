/** The order and the pace in which a portfolio's positions go to the pool. */
import { isLong } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import { eachLimited, takingTurns, Tally } from '../../../platform/pool/each.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { Position } from '../positions/api.ts';
import { resolveOption } from './resolve.ts';

export interface PositionWork<Item> {
  /** Asked once, when the item's turn comes. */
  isSlow: (item: Item) => boolean;
  /** Done for all the slow items before any of them is worked on. */
  draft?: (item: Item) => Promise<void>;
  /** A quick item's options name the `bulk` lane. */
  work: (item: Item, options: ValueOptions) => Promise<void>;
}

const namesIn = ({ terms }: Position): number => (terms.kind === 'option' ? terms.legs.length : 1);

/** Single names first, as they fill most of a screen at once. Then the largest baskets, so that small ones end the work. */
function inWorkOrder<Item extends { position: Position }>(items: readonly Item[]): Item[] {
  const { singles = [], baskets = [] } = Object.groupBy(items, ({ position }) =>
    namesIn(position) === 1 ? 'singles' : 'baskets',
  );
  return [...singles, ...baskets.sort((a, b) => namesIn(b.position) - namesIn(a.position))];
}

/** A position that cannot be resolved is quick to fail. */
export function isSlowIn(market: NamedMarket, date: IsoDate, { terms }: Position): boolean {
  try {
    return terms.kind === 'option' && isLong(resolveOption(terms, market, date).job);
  } catch {
    return false;
  }
}

/** The quick items go in batches. The slow ones follow, a few at a time, each spread over the workers. */
export async function eachPosition<Item extends { position: Position }>(
  valuer: Valuer,
  items: readonly Item[],
  { signal, onProgress }: Watch,
  { isSlow, draft, work }: PositionWork<Item>,
): Promise<void> {
  const pause = takingTurns(signal);
  const slow: Item[] = [];
  await Tally.of(items.length, onProgress, async (tally) => {
    await eachLimited(inWorkOrder(items), valuer.bulkWidth, async (item) => {
      await pause();
      if (isSlow(item)) slow.push(item);
      else await tally.count((own) => work(item, { signal, onProgress: own, lane: 'bulk' }));
    });
    slow.sort((a, b) => namesIn(b.position) - namesIn(a.position));
    if (draft) await eachLimited(slow, valuer.width, draft);
    await eachLimited(slow, valuer.width, async (item) => {
      await pause();
      await tally.count((own) => work(item, { signal, onProgress: own }));
    });
  });
}
