/** From a portfolio and the trader's choices to the trades that hedge it, and the risk that they leave. */
import { addDays } from '../../../common/dates.ts';
import { SPOT_MOVE } from '../../../common/measures.ts';
import { alphabetically, nameKey } from '../../../common/names.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import { problem, refusal } from '../../../platform/validation.ts';
import type { PositionTerms } from '../../book/positions/api.ts';
import { describe } from '../../book/positions/describe.ts';
import type { Hedge } from '../../book/valuation/api.ts';
import { hedgeOf, hedgesOf, totalsOf } from '../../book/valuation/totals.ts';
import type { Market } from '../../market/calibrations/api.ts';
import { stepOn } from '../../market/calibrations/curves.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { TRADING_DAYS_PER_YEAR } from '../../market/histories/history-warnings.ts';
import type { RunInputs, ScenarioRow, ValuedScenarioRow } from '../scenarios/api.ts';
import { compareScenarios } from '../scenarios/compare.ts';
import type { ScenarioTasks } from '../scenarios/tasks.ts';
import type { HedgeChoices, HedgePlan, ShareTrade } from './api.ts';
import type { HedgeSolution, Risk } from './solver.ts';
import type { HedgeTasks } from './tasks.ts';

function riskOf(rows: readonly ScenarioRow[], { assets }: Market): Risk {
  const places = new Map(assets.map(({ name }, place) => [name, place]));
  const zeros = (): number[] => assets.map(() => 0);
  const risk = { delta: zeros(), gamma: assets.map(zeros), vega: zeros() };
  for (const { figures, gammaMatrix } of rows.filter((row) => row.state === 'valued')) {
    const legs = figures.exposures.flatMap(({ name }) => places.get(name) ?? []);
    for (const [i, { deltaCash, vega }] of figures.exposures.entries()) {
      risk.delta[legs[i]] += deltaCash;
      risk.vega[legs[i]] += vega;
      for (const [j, gamma] of gammaMatrix[i].entries()) risk.gamma[legs[i]][legs[j]] += gamma / SPOT_MOVE;
    }
  }
  return risk;
}

function dailyCovariance({ assets, correlation }: Market, { valuationDate }: RunInputs): number[][] {
  const vols = assets.map(({ vol }) => stepOn(addDays(valuationDate, 1), vol));
  return correlation.map((row, i) => row.map((entry, j) => (entry * vols[i] * vols[j]) / TRADING_DAYS_PER_YEAR));
}

/** The names that the rows are exposed to, and those that were chosen, in alphabetical order. */
function marketFor({ calibration }: RunInputs, rows: readonly ScenarioRow[], chosen: string[]): Market {
  const whole = new NamedMarket(calibration.market);
  const unknown = chosen.flatMap((name, i) =>
    whole.has(name) ? [] : [problem(`names[${i}]`, name, 'is not in the calibration')],
  );
  if (unknown.length > 0) throw refusal(unknown);
  const names = [...hedgesOf(rows), ...whole.select(chosen).assets].map(({ name }) => name);
  return whole.select([...new Set(names)].sort(alphabetically));
}

async function rowsOfTrades(
  valuer: Valuer<ScenarioTasks>,
  inputs: RunInputs,
  trades: PositionTerms[],
  { signal }: Watch,
) {
  const positions = trades.map((terms, id) => ({
    id,
    portfolioId: inputs.portfolio.id,
    terms,
    description: describe(terms),
  }));
  const { books } = await compareScenarios(valuer, { ...inputs, positions }, { signal });
  return books[0].rows.map((row, i): ValuedScenarioRow => {
    if (row.state === 'valued') return row;
    throw refusal([problem(`options[${i}]`, row.position.description, `cannot be valued: ${row.reason}`)]);
  });
}

function shareTrades(
  { assets }: Market,
  held: Hedge[],
  hedged: Hedge[],
  tradable: boolean[],
  solution: HedgeSolution,
): ShareTrade[] {
  return assets.map(({ name, spot }, i) => {
    const [before, net] = [held, hedged].map(
      (all) => all.find((each) => each.name === name) ?? hedgeOf({ name, spot }),
    );
    const tradeShares = solution.shares[i];
    return {
      ...net,
      spot,
      optionShares: before.optionShares,
      hedgeOptionShares: net.optionShares - before.optionShares,
      tradable: tradable[i],
      exactShares: solution.exactShares[i],
      tradeShares,
      tradeCash: tradeShares * spot,
      residualShares: net.deltaShares + tradeShares,
    };
  });
}

const isTrade = ({ quantity }: PositionTerms): boolean => quantity !== 0;

export async function planHedge(
  valuer: Valuer<ScenarioTasks & HedgeTasks>,
  inputs: RunInputs,
  choices: HedgeChoices,
  watch: Watch,
): Promise<HedgePlan> {
  const { lotSize, neutralise, names } = choices;
  const { books, notices } = await compareScenarios(valuer, inputs, watch);
  const { rows, totals, hedges } = books[0];
  const single = await rowsOfTrades(
    valuer,
    inputs,
    choices.options.map((terms) => ({ ...terms, quantity: 1 })),
    watch,
  );
  const market = marketFor(inputs, [...rows, ...single], names);
  const chosen = new Set(names.map(nameKey));
  const tradable = market.assets.map(({ name }) => chosen.size === 0 || chosen.has(nameKey(name)));
  const risks = { portfolio: riskOf(rows, market), options: single.map((row) => riskOf([row], market)) };
  const moves = { spots: market.assets.map(({ spot }) => spot), covariance: dailyCovariance(market, inputs) };
  const solution = await valuer.answer('solveHedge', { lotSize, neutralise, tradable, ...risks, ...moves }, 'quick', {
    signal: watch.signal,
  });

  const trades = [
    ...choices.options.map((terms, k): PositionTerms => ({
      label: 'Option hedge',
      ...terms,
      quantity: solution.contracts[k],
    })),
    ...market.assets.map(({ name }, i): PositionTerms => ({
      kind: 'shares',
      label: 'Delta hedge',
      name,
      quantity: solution.shares[i],
    })),
  ].filter(isTrade);
  const traded = await rowsOfTrades(valuer, inputs, trades, watch);
  const withOptions = hedgesOf([...rows, ...traded.filter(({ option }) => option)]);
  const hedged = [...rows, ...traded];
  return {
    options: single.map(({ position, figures }, k) => ({
      description: position.description,
      expiry: choices.options[k].expiry,
      exactContracts: solution.exactContracts[k],
      contracts: solution.contracts[k],
      cost: solution.contracts[k] * figures.value,
    })),
    shares: shareTrades(market, hedges, withOptions, tradable, solution),
    before: { totals, exposures: hedges, ...solution.before },
    after: { totals: totalsOf(hedged), exposures: hedgesOf(hedged), ...solution.after },
    trades,
    notices,
  };
}
