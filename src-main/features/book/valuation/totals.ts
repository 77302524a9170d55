/** Sums over a book: its totals, and its net exposure to each underlying. */
import { NAME_MEASURES, sumsOf, TOTAL_MEASURES, totalOf } from '../../../common/measures.ts';
import { alphabetically } from '../../../common/names.ts';
import { counted, listed } from '../../../common/text.ts';
import type { BookRow, Exposure, Hedge, Totals } from './api.ts';

function noteOn({ pending, expired, failed }: Totals['leftOut'], provisional: number): string | null {
  const reasons = [
    failed > 0 && `${counted(failed, 'position')} that could not be valued`,
    expired > 0 && counted(expired, 'expired position'),
    pending > 0 && `${counted(pending, 'position')} still being valued`,
  ].filter((reason) => reason !== false);
  const sentences = [
    reasons.length > 0 && `Leaves out ${listed(reasons)}.`,
    provisional > 0 && `Includes ${counted(provisional, 'provisional value')}.`,
  ];
  return sentences.filter(Boolean).join(' ') || null;
}

export function totalsOf(rows: readonly BookRow[]): Totals {
  const counts = { valued: 0, provisional: 0, pending: 0, expired: 0, failed: 0 };
  for (const { state } of rows) counts[state]++;
  const { valued, provisional, ...leftOut } = counts;
  const figures = rows.filter((row) => 'figures' in row).map((row) => row.figures);
  const sums = sumsOf(TOTAL_MEASURES, figures);
  return { ...sums, included: valued + provisional, provisional, leftOut, note: noteOn(leftOut, provisional) };
}

const NETTED = NAME_MEASURES.filter(({ adds }) => adds !== 'never');

/** The exposures to one name: all of them, and those of options and of shares apart. */
type Exposures = Record<'all' | 'options' | 'shares', Exposure[]>;
const noExposures = (): Exposures => ({ all: [], options: [], shares: [] });

export function hedgeOf(
  { name, spot }: Pick<Exposure, 'name' | 'spot'>,
  { all, options, shares } = noExposures(),
): Hedge {
  const net = { name, ...sumsOf(NETTED, all), spot };
  const [optionShares, heldShares] = [options, shares].map((part) => totalOf(part, 'deltaShares'));
  const tradeShares = 0 - Math.round(net.deltaShares);
  const residualShares = net.deltaShares + tradeShares;
  return { ...net, optionShares, heldShares, tradeShares, tradeCash: tradeShares * spot, residualShares };
}

export function hedgesOf(rows: readonly BookRow[]): Hedge[] {
  const byName = new Map<string, Exposures>();
  for (const row of rows) {
    if (!('figures' in row)) continue;
    for (const exposure of row.figures.exposures) {
      const own = byName.get(exposure.name) ?? noExposures();
      own.all.push(exposure);
      own[row.option ? 'options' : 'shares'].push(exposure);
      byName.set(exposure.name, own);
    }
  }
  return [...byName.values()].map((own) => hedgeOf(own.all[0], own)).sort((a, b) => alphabetically(a.name, b.name));
}
