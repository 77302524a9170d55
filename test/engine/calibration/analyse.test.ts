import { describe, expect, it } from 'vitest';
import { analyseChain, fitChainModel, surveyChain } from '../../../src-engine/index.ts';
import { enginePrice } from '../../support/chain.ts';
import { DIVIDENDS, engineQuotes, marketOf } from './support.ts';

const american = { exercise: 'american', rate: 0.05, spot: 100 };

describe('implied volatilities', () => {
  it.each([
    ['a put', 'put', 105, 1, 0.25, {}, 0.05],
    ['a put far out of the money', 'put', 70, 0.25, 0.45, {}, 0.05],
    ['a two-day put', 'put', 100, 2 / 365, 0.6, {}, 0.05],
    ['a long put at a high rate', 'put', 95, 3, 0.2, {}, 0.09],
    ['a call under a high yield', 'call', 100, 1, 0.2, { yield: 0.08 }, 0.02],
    ['a call under a negative rate', 'call', 95, 2, 0.15, {}, -0.02],
    ['a call before a large dividend', 'call', 97, 0.25, 0.2, { dividends: [{ time: 0.2, amount: 4 }] }, 0.05],
    ['a call with a dividend at expiry', 'call', 100, 0.25, 0.2, { dividends: [{ time: 0.25, amount: 2 }] }, 0.05],
    ['a put with dividends', 'put', 100, 1, 0.3, { dividends: DIVIDENDS }, 0.05],
  ])('give back the volatility at which the engine priced %s', (_, right, strike, expiry, vol, asset, rate) => {
    const option = { right, strike, expiry };
    const [bid, ask] = [vol - 0.001, vol + 0.001].map((own) =>
      enginePrice(option, marketOf({ ...asset, vol: own }, { rate })),
    );
    const [quote] = analyseChain({ ...american, ...asset, rate, quotes: [{ ...option, bid, ask }] }).quotes;
    expect(Math.abs(quote.vol - vol)).toBeLessThan(3e-4);
    expect(quote.askVol - quote.bidVol).toBeCloseTo(0.002, 4);
  });

  it('are Black and Scholes’s for a European option', () => {
    // The textbook call: S = 42, K = 40, r = 10%, six months at 20%.
    const quotes = [{ right: 'call', strike: 40, expiry: 0.5, bid: 4.759422, ask: 4.759422 }];
    expect(analyseChain({ exercise: 'european', rate: 0.1, spot: 42, quotes }).quotes[0].vol).toBeCloseTo(0.2, 6);
  });
});

describe('quotes that are left out', () => {
  const put = (strike, bid, ask, expiry = 0.5) => ({ right: 'put', strike, expiry, bid, ask });

  it('each have their fault', () => {
    const quotes = [
      ...[put(100, 1, 2, 0), put(60, 0, 0.05), put(70, 0.3, 0), put(75, 0.6, 0.5)],
      ...[put(80, 0.9, 1), put(85, 5, 5.1), put(90, 2.9, 3), put(95, 4.7, 4.8), put(100, 7, 7.1)],
      ...[put(140, 39, 40.5), put(150, 49.5, 50.5), put(50, 60, 61, 1)],
    ];
    const { rejected } = analyseChain({ ...american, quotes });
    expect(rejected.map(({ index, fault }) => [quotes[index].strike, fault])).toEqual([
      [100, 'expired'],
      [60, 'no-bid'],
      [70, 'no-ask'],
      [75, 'crossed'],
      [85, 'out-of-line'],
      [140, 'below-intrinsic'],
      [150, 'no-time-value'],
      [50, 'too-dear'],
    ]);
    expect(rejected[5].bound).toBe(40);
  });

  it('do not include a European put below its exercise value', () => {
    const quotes = [put(140, 37, 37.2)];
    expect(analyseChain({ ...american, exercise: 'european', quotes }).rejected).toEqual([]);
  });

  it('may leave nothing to fit', () => {
    const analysis = analyseChain({ ...american, quotes: [put(60, 0, 0.05)] });
    expect(() => fitChainModel(analysis, 'atm')).toThrow('no usable quote');
  });

  it('are not confused with invalid input', () => {
    expect(() => analyseChain({ ...american, quotes: [put(-5, 1, 2)] })).toThrow('quotes[0].strike is -5');
    expect(() => analyseChain({ ...american, spot: undefined, quotes: [put(90, 1, 2)] })).toThrow('spot is missing');
    const dividends = [{ time: 0.1, amount: 150 }];
    expect(() => analyseChain({ ...american, dividends, quotes: [put(90, 1, 2)] })).toThrow('dividends leave nothing');
    const both = [put(100, 7, 7.1), { ...put(100, 9, 9.1), right: 'call' }];
    expect(() => analyseChain({ ...american, dividends, quotes: both })).toThrow('dividends leave nothing');
  });
});

describe('forwards', () => {
  const paired = [90, 100, 110];
  const quotes = engineQuotes(marketOf({ vol: 0.3, yield: 0.015 }), { expiries: [0.02, 0.5, 2], paired });

  it('are free of early exercise', () => {
    const analysis = analyseChain({ ...american, quotes });
    for (const { expiry, forward } of analysis.impliedForwards)
      expect(forward).toBeCloseTo(100 * Math.exp(0.035 * expiry), 1);
    expect(analysis.spot).toBe(100);
    expect(analysis.yield.values.at(-1)).toBeCloseTo(0.015, 3);
  });

  it('give the spot if there is none, and overrule one that disagrees unless it is held', () => {
    const spotFrom = (given) => analyseChain({ ...american, quotes, ...given }).spot;
    expect(Math.abs(spotFrom({ spot: undefined }) - 100)).toBeLessThan(0.04);
    expect(Math.abs(spotFrom({ spot: 101 }) - 100)).toBeLessThan(0.04);
    expect(spotFrom({ spot: 101, holdSpot: true })).toBe(101);
  });

  it('show the rate less the yield if American, and the rate itself if European', () => {
    const market = marketOf({ vol: 0.3, yield: 0.015 });
    const rateOf = (exercise, given) => {
      const own = engineQuotes(market, { expiries: [0.05, 0.1], paired, exercise });
      return surveyChain({ quotes: own, exercise, ...given }).rate.rate;
    };
    expect(rateOf('american')).toBeCloseTo(0.035, 2);
    expect(rateOf('american', { yield: 0.015 })).toBeCloseTo(0.05, 3);
    expect(rateOf('european')).toBeCloseTo(0.05, 4);
  });
});
