import { describe, expect, it } from 'vitest';
import { parseJob } from '../../../src-engine/job/parse.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { normalCdf, normalDensity } from '../../../src-engine/math/normal.ts';
import { Random } from '../../../src-engine/math/random.ts';
import { mergeHedging, simulateHedging } from '../../../src-engine/simulation/hedging.ts';

function study(contract, asset, strategy, price) {
  const terms = { payoff: 'basket', right: 'call', strike: 100, weights: [1], expiry: 1, ...contract };
  const problem = buildProblem(parseJob({ contract: terms, market: { rate: 0, assets: [{ spot: 100, ...asset }] } }));
  const batches = [0, 1].map((batch) => simulateHedging(problem, strategy, 1500, new Random(1, batch)));
  return mergeHedging(problem, price, batches);
}

describe('the hedging study', () => {
  it("matches Kamal and Derman's error of a Black-Scholes hedge, √(π/4n)·σ·vega", () => {
    const delta = (time, [spot], out) => {
      const deviation = 0.2 * Math.sqrt(1 - time);
      out[0] = normalCdf(Math.log(spot / 100) / deviation + deviation / 2);
    };
    const price = 100 * (2 * normalCdf(0.1) - 1);
    const hedging = study({ exercise: 'european' }, { vol: 0.2 }, { shouldExercise: () => true, delta }, price);
    expect(hedging.earlyExercise).toMatchObject({ probability: 0, meanTime: null });
    hedging.errors.forEach(({ mean, standardDeviation, histogram }, k) => {
      const wanted = Math.sqrt(Math.PI / 4 / [252, 52][k]) * 0.2 * 100 * normalDensity(0.1);
      expect(Math.abs(standardDeviation / wanted - 1)).toBeLessThan(0.08);
      expect(Math.abs(mean)).toBeLessThan((4 * wanted) / Math.sqrt(hedging.paths));
      expect(histogram.shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 12);
    });
  });

  it('exercises just before a dividend, where a share is a perfect hedge', () => {
    const strategy = { shouldExercise: (time) => time === 0.3, delta: (_time, _state, out) => out.fill(1) };
    const hedging = study({ strike: 10 }, { vol: 0.2, dividends: [{ time: 0.3, amount: 20 }] }, strategy, 90);
    expect(hedging.earlyExercise.probability).toBe(1);
    expect(hedging.earlyExercise.meanTime).toBeCloseTo(0.3, 12);
    for (const { low, high } of hedging.errors) expect(Math.max(-low, high)).toBeLessThan(1e-9);
  });
});
