import { describe, expect, it } from 'vitest';
import { gaussLegendre } from '../../../src-engine/math/gauss.ts';
import { dot } from '../../../src-engine/math/matrix.ts';
import { elapsedAt, piecesOf, productRule } from '../../../src-engine/methods/integral/quadrature/time-rule.ts';

const SPAN = { from: 0, to: 1.5, low: 0, high: 1 };
const KNOTS = [0.08, 0.13, 0.25, 0.5, 1];
const STEPS = 200_000;

const smooth = (place) => Math.exp(-2 * place) * (1 + place);

const FACTORS = [
  ['a rate that jumps', (time) => 0.04 + 0.01 * (KNOTS.filter((knot) => knot <= time).length % 2)],
  [
    'roots of the time to each knot',
    (time) => KNOTS.reduce((sum, knot) => sum + Math.sqrt(Math.max(knot - time, 0)), 0),
  ],
];

describe('the product rule', () => {
  it.each(FACTORS)('integrates %s with the nodes of a smooth integrand', (_, factor) => {
    let midpoints = 0;
    for (let k = 0.5; k < STEPS; k++) midpoints += (smooth(k / STEPS) * factor(elapsedAt(SPAN, k / STEPS))) / STEPS;

    const { samples, weights } = productRule({ span: SPAN, count: 7 }, piecesOf(SPAN, 0, KNOTS));
    const gauss = gaussLegendre(7);
    const values = gauss.nodes.map((node, i) => smooth(node) * dot(weights[i], samples.map(factor)));
    expect(Math.abs(dot(gauss.weights, values) / midpoints - 1)).toBeLessThan(2e-5);
  });
});
