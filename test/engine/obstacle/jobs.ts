/** A one-year put struck at 100, on assets of weight 1 that are worth 100 unless they say otherwise. */
export function jobOn(assets, contract = {}, market = {}) {
  return {
    contract: { payoff: 'basket', right: 'put', strike: 100, weights: assets.map(() => 1), expiry: 1, ...contract },
    market: {
      rate: 0.05,
      correlation: 0.3,
      assets: assets.map((asset) => ({ spot: 100, vol: 0.3, ...asset })),
      ...market,
    },
    method: 'obstacle',
  };
}
