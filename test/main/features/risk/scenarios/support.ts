/** Scenarios over the test market, and the figures to check them against, made without the service. */
import { value } from '../../../../../src-engine/index.ts';
import { normalCdf } from '../../../../../src-engine/math/normal.ts';
import { bookAll } from '../../../../support/service.ts';

export const shock = (factor, mode, size, ...names) => ({ factor, names, mode, size });
export const shares = (name, quantity) => ({ kind: 'shares', name, quantity });

let serial = 0;
export const freshName = () => `Case ${++serial}`;

/** Books the positions and saves the scenarios, and returns the source that compares them. */
export async function sourceFor(service, positions, scenarios = [], market = {}) {
  const names = [];
  for (const definition of scenarios) {
    const draft = { name: freshName(), shocks: [], days: 0, trades: [], ...definition };
    names.push((await service.call('scenarios.save', { draft })).name);
  }
  return { ...(await bookAll(service, freshName(), positions, market)), scenarios: names };
}

export async function booksFor(service, ...rest) {
  return (await service.call('scenarios.compare', { source: await sourceFor(service, ...rest) })).books;
}

export function blackScholes(right, { spot, strike = 100, days = 365, rate = 0.05, carry = 0.01, vol = 0.3 }) {
  const [sign, years] = [right === 'call' ? 1 : -1, days / 365];
  const deviation = vol * Math.sqrt(years);
  const d1 = (Math.log(spot / strike) + (rate - carry) * years) / deviation + deviation / 2;
  const [asset, cash] = [spot * Math.exp(-carry * years), strike * Math.exp(-rate * years)];
  return sign * (asset * normalCdf(sign * d1) - cash * normalCdf(sign * (d1 - deviation)));
}

/** Ten puts struck at 90 on half of AAA and half of BBB. */
export const BASKET = { weights: { AAA: 0.5, BBB: 0.5 }, strike: 90 };

export function basketPut({
  spots = [100, 80],
  vols = [0.3, 0.2],
  yields = [0.01, 0],
  rate = 0.05,
  correlation = 0.5,
  days = 365,
}) {
  const assets = spots.map((spot, i) => ({ spot, vol: vols[i], yield: yields[i] }));
  const contract = { payoff: 'basket', right: 'put', strike: 90, weights: [0.5, 0.5], expiry: days / 365 };
  return value({ contract, market: { rate, assets, correlation }, outputs: ['greeks'] });
}
