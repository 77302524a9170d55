/** Sums over a book: its totals, and its net exposure to each underlying. */
import { alphabetically } from '../../../common/names.ts';
import { counted, listed } from '../../../common/text.ts';
import type { BookRow, DeskFigures, Exposure, Hedge, Totals } from './api.ts';
import { NO_RISK } from './desk.ts';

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

/**
 * Errors are added in full, since those of like positions do not cancel. The fields are spelt out, here and for an
 * exposure, because a loop over their names is several times slower, and a large book is summed at every update.
 */
function addFigures(sums: DeskFigures, figures: DeskFigures): void {
  sums.value += figures.value;
  sums.valueError += figures.valueError;
  sums.deltaCash += figures.deltaCash;
  sums.gamma += figures.gamma;
  sums.vega += figures.vega;
  sums.theta += figures.theta;
  sums.rho += figures.rho;
  sums.correlationRisk += figures.correlationRisk;
}

export function totalsOf(rows: readonly BookRow[]): Totals {
  const sums: DeskFigures = { value: 0, ...NO_RISK };
  const counts = { valued: 0, provisional: 0, pending: 0, expired: 0, failed: 0 };
  for (const row of rows) {
    counts[row.state]++;
    if ('figures' in row) addFigures(sums, row.figures);
  }
  const { valued, provisional, ...leftOut } = counts;
  return { ...sums, included: valued + provisional, provisional, leftOut, note: noteOn(leftOut, provisional) };
}

type Net = Exposure & Pick<Hedge, 'optionShares' | 'heldShares'>;

export const NO_EXPOSURE = {
  deltaShares: 0,
  deltaCash: 0,
  gamma: 0,
  crossGamma: 0,
  vega: 0,
  optionShares: 0,
  heldShares: 0,
};

function addExposure(net: Exposure, exposure: Exposure): void {
  net.deltaShares += exposure.deltaShares;
  net.deltaCash += exposure.deltaCash;
  net.gamma += exposure.gamma;
  net.crossGamma += exposure.crossGamma;
  net.vega += exposure.vega;
}

function withTrade(net: Net): Hedge {
  const tradeShares = 0 - Math.round(net.deltaShares);
  return { ...net, tradeShares, tradeCash: tradeShares * net.spot, residualShares: net.deltaShares + tradeShares };
}

export function hedgesOf(rows: readonly BookRow[]): Hedge[] {
  const nets = new Map<string, Net>();
  for (const row of rows) {
    if (!('figures' in row)) continue;
    for (const exposure of row.figures.exposures) {
      const net = nets.get(exposure.name) ?? { ...exposure, ...NO_EXPOSURE };
      addExposure(net, exposure);
      net[row.option ? 'optionShares' : 'heldShares'] += exposure.deltaShares;
      nets.set(exposure.name, net);
    }
  }
  return [...nets.values()].map(withTrade).sort((a, b) => alphabetically(a.name, b.name));
}
