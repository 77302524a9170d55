/** The market that a scenario makes of a calibration, and the positions that it holds. */
import { addDays, type IsoDate } from '../../../common/dates.ts';
import { fixed } from '../../../common/numbers.ts';
import { counted } from '../../../common/text.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import type { Position } from '../../book/positions/api.ts';
import { describe } from '../../book/positions/describe.ts';
import { marketAfter } from '../../book/valuation/dividends.ts';
import type { Market } from '../../market/calibrations/api.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { CorrelationRepair, RunInputs, Scenario, ScenarioDraft } from './api.ts';
import { BASE } from './ready-made.ts';
import { applyShocks } from './shock.ts';
import type { ScenarioTasks } from './tasks.ts';

export interface Shocked {
  market: Market;
  repair: CorrelationRepair | null;
  notices: string[];
}

export interface World extends Omit<Shocked, 'market'> {
  scenario: Scenario;
  /** The valuation date, and the day that the scenario reaches. */
  from: IsoDate;
  to: IsoDate;
  /** The market just after the shocks, and when the days have passed. */
  start: NamedMarket;
  end: NamedMarket;
  /** The portfolio's, then the what-if trades. */
  positions: Position[];
}

function repairNotice({ changedPairs, largest: [{ first, second, asked, used }] }: CorrelationRepair): string {
  const shown = (correlation: number): string => fixed(correlation, 3);
  const most = `${first} with ${second}, from ${shown(asked)} to ${shown(used)}`;
  return `The shocked correlations are impossible together, so the nearest possible ones are used. That moves ${counted(changedPairs, 'pair')}, most of all ${most}.`;
}

export async function shockedMarket(
  valuer: Valuer<ScenarioTasks>,
  unshocked: Market,
  { shocks }: ScenarioDraft,
  signal?: AbortSignal,
): Promise<Shocked> {
  const { market, notices } = applyShocks(unshocked, shocks);
  const repaired =
    market.correlation !== unshocked.correlation &&
    (await valuer.answer('repairedMarket', market, 'quick', { signal }));
  if (!repaired) return { market, notices, repair: null };
  return { ...repaired, notices: repaired.repair ? [...notices, repairNotice(repaired.repair)] : notices };
}

/** Ids count down from −1. A trade that several scenarios make has the same id in each, so that it can be followed. */
function whatIfPositions({ portfolio, scenarios }: RunInputs, scenario: Scenario): Position[] {
  const keysOf = ({ trades }: Scenario): string[] => {
    const texts = trades.map((terms) => JSON.stringify(terms));
    return texts.map((text, i) => `${texts.slice(0, i).filter((other) => other === text).length} ${text}`);
  };
  const all = [...new Set(scenarios.flatMap(keysOf))];
  return keysOf(scenario).map((key, i) => {
    const terms = scenario.trades[i];
    return { id: -1 - all.indexOf(key), portfolioId: portfolio.id, terms, description: describe(terms) };
  });
}

export async function worldOf(
  valuer: Valuer<ScenarioTasks>,
  inputs: RunInputs,
  scenario: Scenario,
  signal?: AbortSignal,
): Promise<World> {
  const { market, ...findings } = await shockedMarket(valuer, inputs.calibration.market, scenario, signal);
  const from = inputs.valuationDate;
  const to = addDays(from, scenario.days);
  return {
    ...findings,
    scenario,
    from,
    to,
    start: new NamedMarket(market),
    end: new NamedMarket(marketAfter(market, from, to)),
    positions: [...inputs.positions, ...whatIfPositions(inputs, scenario)],
  };
}

/** The base's, then each scenario's. */
export function worldsOf(valuer: Valuer<ScenarioTasks>, inputs: RunInputs, signal?: AbortSignal): Promise<World[]> {
  return Promise.all([BASE, ...inputs.scenarios].map((scenario) => worldOf(valuer, inputs, scenario, signal)));
}

export const isWhatIf = ({ id }: Position): boolean => id < 0;
