import { describe, expect, it } from 'vitest';
import { parseJob } from '../../../src-engine/job/parse.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { normalCdf, normalDensity } from '../../../src-engine/math/normal.ts';
import { planCollocation } from '../../../src-engine/methods/integral/equation/collocation.ts';
import { CrossingTerms } from '../../../src-engine/methods/integral/expectation/crossing-terms.ts';
import { LocalLines } from '../../../src-engine/methods/integral/expectation/local-lines.ts';
import { buildContext } from '../../../src-engine/methods/integral/problem/context.ts';
import { LegPoint } from '../../../src-engine/methods/integral/problem/legs.ts';
import { resolutionsFor } from '../../../src-engine/methods/integral/problem/resolution.ts';
import { CubatureCache, NodeFactory } from '../../../src-engine/methods/integral/quadrature/cache.ts';
import { CONTINUED, EXERCISED, Lines } from '../../../src-engine/methods/integral/quadrature/lines.ts';
import { dice, everydayJob, varied } from '../random-jobs.ts';

const TOLERANCE = 1e-7;
const REACH = 6;

/** Lines over the whole life, and a boundary that uses every term of the basis. */
function scene(job, direction) {
  const context = buildContext(buildProblem(parseJob(job)));
  const resolution = resolutionsFor(context)[3];
  const { shape } = planCollocation(context, [context.today.logs])(resolution);
  const draw = dice(7);
  const coefficients = Float64Array.from({ length: shape.basis.size }, (_, k) => (k ? 2e-4 * draw.normal() : -0.1));
  const step = context.diffusion.step(0, context.expiry);
  const cache = new CubatureCache(context, new NodeFactory(resolutionsFor(context)[1].solving, [1]), context.today);
  return { context, step, nodes: cache.nodes(step, 'boundary', 0, direction), slice: { shape, coefficients } };
}

/** Every change of sign of `f`, by small steps and bisection. */
function rootsOf(f, reach) {
  const roots = [];
  for (let k = 0; k < 120; k++) {
    let [low, high] = [k, k + 1].map((end) => reach * (end / 60 - 1));
    if (f(low) > 0 === f(high) > 0) continue;
    for (let halving = 0; halving < 45; halving++) {
      const middle = (low + high) / 2;
      [low, high] = f(middle) > 0 === f(low) > 0 ? [middle, high] : [low, middle];
    }
    roots.push(low);
  }
  return roots;
}

/** The sums of the kernel, from the formulas in the header of lines.ts. */
function byFormulas({ context, step, nodes, slice }, multiples) {
  const { legs, today } = context;
  const lines = [...Array(nodes.lineCount).keys()];
  const along = nodes.frame.along.map((entry) => entry * step.scale);
  const forwards = today.values.map((value, j) => value * Math.exp(step.logGrowth[j]));
  const growth = (line, j) => Math.exp(step.scale * nodes.offset(line, j));
  const totals = forwards.map((_, j) => lines.reduce((sum, line) => sum + nodes.weight(line) * growth(line, j), 0));
  const sums = { exercised: along.map(() => 0), crossed: along.map(() => 0), byTerm: slice.coefficients.map(() => 0) };
  const reach = (nodes.frame.crossesOnce ? 2 * REACH : REACH) + Math.max(...along.map(Math.abs));
  const counts = lines.map((line) => {
    const means = forwards.map((forward, j) => (forward * growth(line, j)) / totals[j]);
    const pointAt = (x) => new LegPoint(legs).atLogs(means.map((m, j) => Math.log(m) + along[j] * (x - along[j] / 2)));
    const signedDistance = (x) => pointAt(x).logRatio - slice.shape.evaluate(slice.coefficients, pointAt(x));
    const roots = rootsOf(signedDistance, reach);
    if (signedDistance(reach) <= 0) means.forEach((mean, j) => (sums.exercised[j] += nodes.weight(line) * mean));
    for (const root of roots) {
      const slope = (signedDistance(root + 1e-5) - signedDistance(root - 1e-5)) / 2e-5;
      const weight = nodes.weight(line) * Math.sign(slope);
      const densities = pointAt(root).values.map((value) => weight * value * normalDensity(root));
      means.forEach((mean, j) => (sums.exercised[j] += weight * mean * normalCdf(root - along[j])));
      densities.forEach((density, j) => (sums.crossed[j] += density));
      const payment = densities.reduce((sum, density, j) => sum + density * multiples[j], 0);
      slice.shape.terms(pointAt(root)).forEach((term, k) => (sums.byTerm[k] += (payment * term) / slope));
    }
    return roots.length;
  });
  return { ...sums, forwards, mostCrossings: Math.max(...counts) };
}

function expectClose(found, wanted, fraction) {
  const size = Math.max(...wanted.map(Math.abs));
  expect(size).toBeGreaterThan(0);
  wanted.forEach((entry, k) => expect(Math.abs(found[k] - entry) / size, `entry ${k}`).toBeLessThan(fraction));
}

const opposed = varied(everydayJob(3, 2, { positive: true }), ({ contract, market }) => {
  Object.assign(contract, { right: 'put', expiry: 2 });
  market.correlation = -0.8;
});

const SCENES = [
  ['one asset', everydayJob(1, 1)],
  ['one ratio', everydayJob(5, 2)],
  ['two ratios', everydayJob(5, 3)],
  ['moments on a sparse grid', everydayJob(2, 5)],
  ['moments of a spread on quasi-random lines', everydayJob(0, 10)],
  ['lines that cross twice', opposed, { move: Float64Array.of(1, -0.6, 0), crossesOnce: false, slopeFraction: 0.25 }],
];

describe('the kernel that crosses lines', () => {
  it.each(SCENES)('matches the plain formulas: %s', (_, job, direction) => {
    const own = scene(job, direction);
    const { context, step, nodes, slice } = own;
    const lines = new Lines(context.legs, TOLERANCE);
    lines.multiples.set(context.legs.side.map((side, j) => -side * (1 + j / 10)));
    const wanted = byFormulas(own, lines.multiples);
    expect(wanted.mostCrossings).toBe(direction ? 2 : 1);

    lines.cross(context.today.logs, step, nodes, slice, EXERCISED, 'responses');
    expectClose(lines.parts, wanted.exercised, 1e-10);
    expectClose(lines.crossed, wanted.crossed, 1e-10);
    expectClose(lines.netResponses(), wanted.byTerm, 1e-6);
    lines.cross(context.today.logs, step, nodes, slice, CONTINUED, 'none');
    expectClose(
      lines.parts,
      wanted.forwards.map((forward, j) => forward - wanted.exercised[j]),
      1e-10,
    );
  });

  it.each([...SCENES, ['more legs than the cubic sum is exact for', everydayJob(2, 14)]])(
    'sums the terms of the Greeks as a visit to each crossing does: %s',
    (_, job, direction) => {
      const { context, step, nodes, slice } = scene(job, direction);
      const { count, side } = context.legs;
      const [level, linearTerm] = [1.3, -0.4];
      const none = new Float64Array(count);
      const straight = { bySpot: none.map(() => 1), bySpotTwice: none, bySpotAlong: none, alongTwice: none };
      const [lines, terms] = [new Lines(context.legs, TOLERANCE), new CrossingTerms(count)];
      lines.multiples.set(side.map((own, j) => -own * (1 + j / 10)));
      for (const boundary of [slice, null]) {
        const wanted = { gradient: new Float64Array(count), hessian: new Float64Array(count * count) };
        lines.cross(context.today.logs, step, nodes, boundary, EXERCISED, 'record');
        for (let line = 0; line < nodes.lineCount; line++) {
          lines.nextLine();
          for (let crossing = 0; crossing < lines.crossingCount; crossing++) {
            const position = lines.position(crossing);
            const weight = nodes.weight(line) * lines.orientation(crossing);
            const scaled = weight * (level + linearTerm * position);
            lines.visit(nodes, step, line, position);
            terms.add(wanted, lines, scaled, weight * linearTerm - scaled * position, boundary, straight);
          }
        }
        const { gradient, hessian } = lines.crossingTerms(level, linearTerm);
        expectClose(hessian, wanted.hessian, 1e-10);
        if (boundary) expectClose(gradient, wanted.gradient, 1e-10);
      }
    },
  );

  it('finds crossings of curved lines that lie on the boundary', () => {
    const job = varied(everydayJob(5, 2), ({ market }) => {
      for (const asset of market.assets) asset.cev = { beta: 0.5, pivot: asset.spot };
    });
    const { context, step, nodes, slice } = scene(job);
    const lines = new LocalLines(context.legs, context.transports, TOLERANCE, 4);
    lines.cross(context.today.logs, step, nodes, slice, EXERCISED, 'record');
    for (let line = 0; line < nodes.lineCount; line++) {
      lines.nextLine();
      expect(lines.crossingCount).toBe(1);
      lines.visit(nodes, step, line, lines.position(0));
      expect(lines.point.logRatio).toBeCloseTo(slice.shape.evaluate(slice.coefficients, lines.point), 11);
    }
  });

  it('gives the same figures whatever was crossed before', () => {
    const partsOf = ({ context, step, nodes, slice }) => {
      const lines = new Lines(context.legs, 0.01);
      lines.cross(context.today.logs, step, nodes, slice, CONTINUED, 'none');
      return [...lines.parts.subarray(0, context.legs.count)];
    };
    const scenes = [1, 3, 10, 2].map((size) => scene(everydayJob(4, size)));
    expect(scenes.toReversed().map(partsOf).reverse()).toEqual(scenes.map(partsOf));
  });
});
