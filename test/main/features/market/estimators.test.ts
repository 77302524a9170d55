import { expect, test } from 'vitest';
import { correlationFault } from '../../../../src-engine/index.ts';
import { syntheticHistory } from '../../../support/history.ts';
import { preview } from './support.ts';

const NAMES = Array.from({ length: 12 }, (_, i) => `N${i}`);
const fitOf = async (text, request) => (await preview(text, request)).fit;
const pairsOf = ({ correlation }) => correlation.flatMap((row, i) => row.slice(0, i));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function returnsOf(text) {
  const rows = text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').slice(1).map(Number));
  return rows.slice(1).map((row, k) => row.map((price, i) => Math.log(price / rows[k][i])));
}

test('the weighted estimate is the limit of the RiskMetrics recursion', async () => {
  const text = syntheticHistory({ names: ['A', 'B'], days: 400 });
  let [a, b, both] = [0, 0, 0];
  for (const [x, y] of returnsOf(text))
    [a, b, both] = [0.9 * a + 0.1 * x * x, 0.9 * b + 0.1 * y * y, 0.9 * both + 0.1 * x * y];
  const { assets, correlation, decay } = await fitOf(text, { estimator: 'ewma', decay: 0.9 });
  expect(decay).toBe(0.9);
  expect(assets[1].vol).toBeCloseTo(Math.sqrt(252 * b), 9);
  expect(correlation[0][1]).toBeCloseTo(both / Math.sqrt(a * b), 9);
});

test('Ledoit–Wolf keeps the volatilities and the mean correlation, and comes nearer the truth', async () => {
  const text = syntheticHistory({ names: NAMES, days: 40, correlation: 0.4 });
  const [sample, shrunk] = [await fitOf(text), await fitOf(text, { estimator: 'ledoit-wolf' })];
  expect(shrunk.assets).toEqual(sample.assets.map((asset) => ({ ...asset, vol: expect.closeTo(asset.vol, 12) })));
  expect(mean(pairsOf(shrunk))).toBeCloseTo(mean(pairsOf(sample)), 12);
  const error = (fit) => mean(pairsOf(fit).map((rho) => (rho - 0.4) ** 2));
  expect(error(shrunk)).toBeLessThan(error(sample) / 2);
  expect(correlationFault(shrunk.correlation, 'correlation')).toBeUndefined();
});

/** Two groups, correlated within and not between, so that one correlation is the wrong target. */
function twoGroups(days) {
  const [first, second] = [1, 2].map((seed) =>
    syntheticHistory({ names: NAMES.slice(3 * seed, 3 * seed + 3), days, correlation: 0.7, seed: 977 * seed })
      .trim()
      .split('\n'),
  );
  return first.map((line, k) => line + second[k].slice(second[k].indexOf(','))).join('\n');
}

test('its intensity is that of the paper’s appendix, summed day by day', async () => {
  const text = twoGroups(60);
  const days = returnsOf(text);
  const assets = [...days[0].keys()];
  const y = days.map((day) => day.map((r, i) => r - mean(days.map((each) => each[i]))));
  const s = assets.map((i) => assets.map((j) => mean(y.map((day) => day[i] * day[j]))));
  const pairs = assets.flatMap((i) => assets.filter((j) => j !== i).map((j) => [i, j]));
  const r = mean(pairs.map(([i, j]) => s[i][j] / Math.sqrt(s[i][i] * s[j][j])));
  const cov = (i, j, k, l) => mean(y.map((day) => (day[i] * day[j] - s[i][j]) * (day[k] * day[l] - s[k][l])));
  const total = (term) => pairs.length * mean(pairs.map(([i, j]) => term(i, j)));
  const pi = total((i, j) => cov(i, j, i, j));
  const rho = total(
    (i, j) =>
      (r / 2) * (Math.sqrt(s[j][j] / s[i][i]) * cov(i, i, i, j) + Math.sqrt(s[i][i] / s[j][j]) * cov(j, j, i, j)),
  );
  const gamma = total((i, j) => (r * Math.sqrt(s[i][i] * s[j][j]) - s[i][j]) ** 2);
  const { shrinkage } = await fitOf(text, { estimator: 'ledoit-wolf' });
  expect(shrinkage).toBeCloseTo((pi - rho) / gamma / days.length, 10);
  const long = await fitOf(twoGroups(1200), { estimator: 'ledoit-wolf', window: 1199 });
  expect(long.shrinkage).toBeLessThan(shrinkage / 5);
});
