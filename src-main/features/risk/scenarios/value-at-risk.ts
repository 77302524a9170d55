/**
 * Historical simulation. Each past move of the names' adjusted closes is applied to today's spots, at once, and the
 * portfolio is revalued. Of n outcomes, the worst m = n (1 − confidence) are the tail. The value at risk is the loss of
 * rank ⌈m⌉. The expected shortfall is the tail's mean loss, in which that last outcome counts for the part of it that
 * lies in the tail. A position's contribution is the same weighted sum of its own losses, so contributions add up.
 */
import { daysBetween, type IsoDate } from '../../../common/dates.ts';
import { nameKey } from '../../../common/names.ts';
import { sum } from '../../../common/numbers.ts';
import { counted, listed } from '../../../common/text.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import type { Position } from '../../book/positions/api.ts';
import { namesOf } from '../../book/positions/describe.ts';
import { noticesOn } from '../../book/valuation/notices.ts';
import type { PriceSeries } from '../../market/calibrations/api.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { alignedReturns } from '../../market/histories/returns.ts';
import type { RunInputs } from './api.ts';
import type { HistoricalRisk, HistoricalRiskChoices, LeftOut, ProfitCell, TailLoss } from './profit-api.ts';
import { summed, Sweep } from './sweep.ts';
import type { ScenarioTasks } from './tasks.ts';

/** More calendar days than this between two prices is not a weekend and a holiday. */
const LONGEST_PAUSE = 7;
/** 1 − confidence is not exact in binary, and 500 × 1% must be 5. */
const ROUNDING = 1e-9;

interface Tail {
  /** Places among the outcomes, the worst first, and their weights in the expected shortfall. */
  places: number[];
  weights: number[];
}

function tailOf(outcomes: readonly ProfitCell[], confidence: number): Tail {
  const size = outcomes.length * (1 - confidence);
  const worstFirst = [...outcomes.keys()].sort((a, b) => outcomes[a].pnl - outcomes[b].pnl);
  const places = worstFirst.slice(0, Math.ceil(size - ROUNDING));
  return { places, weights: places.map((_, rank) => Math.min(size - rank, 1) / size) };
}

function lossIn({ places, weights }: Tail, profits: ArrayLike<number>): TailLoss {
  const losses = places.map((place) => 0 - profits[place]);
  return {
    valueAtRisk: losses[losses.length - 1],
    expectedShortfall: sum(losses.map((loss, rank) => loss * weights[rank])),
  };
}

function historyNotices(dates: IsoDate[], count: number, { confidence, window }: HistoricalRiskChoices): string[] {
  const pauses = dates.slice(1).filter((date, k) => daysBetween(dates[k], date) > LONGEST_PAUSE);
  const notices = [
    dates.length <= window &&
      `The names have ${counted(dates.length - 1, 'return')} in common, of the ${window} asked for.`,
    count * (1 - confidence) < 1 - ROUNDING &&
      'That is too few for this confidence: both figures are the worst outcome, and understate the risk.',
    pauses.length > 0 &&
      `The history has ${counted(pauses.length, 'gap')} of more than a week, the last up to ${pauses[pauses.length - 1]}. Each counts as one day.`,
  ];
  return notices.filter((notice) => notice !== false);
}

function splitByHistory(positions: Position[], history: PriceSeries[]): { covered: Position[]; uncovered: LeftOut[] } {
  const known = new Set(history.map(({ name }) => nameKey(name)));
  const lacking = (position: Position): string[] => namesOf(position).filter((name) => !known.has(nameKey(name)));
  const { covered = [], uncovered = [] } = Object.groupBy(positions, (position) =>
    lacking(position).length === 0 ? 'covered' : 'uncovered',
  );
  const reasonFor = (position: Position) => `The calibration keeps no price history for ${listed(lacking(position))}.`;
  return { covered, uncovered: uncovered.map((position) => ({ position, reason: reasonFor(position) })) };
}

/** For each name, what each overlapping move over the horizon multiplies its spot by. */
function pastMoves(history: PriceSeries[], { horizon, window }: HistoricalRiskChoices) {
  const { dates, returns } = alignedReturns(history, window);
  if (dates.length <= horizon) {
    const have = counted(Math.max(dates.length - 1, 0), 'return');
    throw new ServiceError('missing-market', `horizon is ${horizon}: the names have only ${have} in common.`);
  }
  const factorsIn = (daily: number[]): number[] =>
    daily.slice(horizon - 1).map((_, k) => Math.exp(sum(daily.slice(k, k + horizon))));
  return { dates, factors: new Map(history.map(({ name }, i) => [name, factorsIn(returns[i])])) };
}

/** Null if no position has a history for all of its names. */
export async function historicalRisk(
  valuer: Valuer<ScenarioTasks>,
  { positions, calibration, valuationDate }: RunInputs,
  history: PriceSeries[],
  choices: HistoricalRiskChoices,
  { signal, onProgress }: Watch,
): Promise<HistoricalRisk | null> {
  const { covered, uncovered } = splitByHistory(positions, history);
  const start = new NamedMarket(calibration.market);
  const sweep = new Sweep(valuer, signal);
  if (covered.length === 0) return null;
  await sweep.open(covered, start, valuationDate);
  // A name that only an expired option is on must not shorten the history of the others.
  const needed = new Set((sweep.included.length > 0 ? sweep.included : covered).flatMap(namesOf).map(nameKey));
  const { dates, factors } = pastMoves(
    history.filter(({ name }) => needed.has(nameKey(name))),
    choices,
  );
  const moves = { start, from: valuationDate, to: valuationDate, factorsOf: (name: string) => factors.get(name) ?? [] };
  const profits = await sweep.profits(moves, onProgress);
  const endDates = dates.slice(choices.horizon);
  const outcomes = summed(profits, sweep.included, endDates.length);
  const tail = tailOf(outcomes, choices.confidence);
  return {
    ...choices,
    ...lossIn(
      tail,
      outcomes.map(({ pnl }) => pnl),
    ),
    outcomes: outcomes.map(({ pnl }, k) => ({ date: endDates[k], pnl })),
    date: endDates[tail.places[tail.places.length - 1]],
    rank: tail.places.length,
    error: Math.max(...tail.places.map((place) => outcomes[place].error)),
    contributions: sweep.included.map((position) => ({ position, ...lossIn(tail, profits.get(position) ?? []) })),
    leftOut: [...uncovered, ...sweep.leftOut],
    notices: [...noticesOn(calibration, valuationDate), ...historyNotices(dates, outcomes.length, choices)],
  };
}
