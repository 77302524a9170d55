import { enginePrice } from '../../support/chain.ts';

export const DIVIDENDS = [
  { time: 0.2, amount: 1 },
  { time: 0.7, amount: 1 },
];

/** The engine's prices, a fifth of a cent either side: those out of the money, and both rights at the `paired` strikes. */
export function engineQuotes(market, { expiries = [0.25, 0.5, 1], paired = [100], exercise = 'american' } = {}) {
  return expiries.flatMap((expiry) =>
    [80, 90, 100, 110, 120].flatMap((strike) =>
      (paired.includes(strike) ? ['put', 'call'] : [strike < 100 ? 'put' : 'call']).map((right) => {
        const price = enginePrice({ right, strike, expiry }, market, exercise, 'fast');
        return { right, strike, expiry, bid: price - 0.002, ask: price + 0.002 };
      }),
    ),
  );
}

export const marketOf = (asset, rest = {}) => ({ rate: 0.05, assets: [{ spot: 100, ...asset }], ...rest });
