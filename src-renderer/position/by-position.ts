import { createLatest, type Ask, type Latest } from '../service/latest.ts';
import type { OptionRequest } from '../service/types.ts';

/** One question for each position, kept so that it goes on while the trader looks elsewhere. */
export function byPosition<Value>(ask: Ask<OptionRequest, Value>) {
  const kept = new Map<number, Latest<OptionRequest, Value>>();
  return (positionId: number) => {
    const latest = kept.get(positionId) ?? createLatest(ask);
    kept.set(positionId, latest);
    return latest;
  };
}
