/** An error estimate is a difference of two levels, and sees only what differs between them. */
import { describe, expect, it } from 'vitest';
import { parseJob } from '../../../src-engine/job/parse.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { planCollocation } from '../../../src-engine/methods/integral/equation/collocation.ts';
import { spanRules } from '../../../src-engine/methods/integral/equation/time-nodes.ts';
import { buildContext } from '../../../src-engine/methods/integral/problem/context.ts';
import { EUROPEAN_ORDERS, resolutionsFor } from '../../../src-engine/methods/integral/problem/resolution.ts';
import { cubatureAcross, lineCountAcross } from '../../../src-engine/methods/integral/quadrature/cubature.ts';
import { VANILLA_SCHEMES } from '../../../src-engine/methods/integral/schemes.ts';
import { dice, everydayJob, varied } from '../random-jobs.ts';

const contextOf = (job) => buildContext(buildProblem(parseJob(job)));
const levelsFor = (size) => resolutionsFor(contextOf(everydayJob(1, size, { positive: true })));
const pairs = (levels) => levels.slice(1).map((fine, k) => [levels[k], fine]);

/** Each of the named counts, and each entry of a list of counts, must grow from every level to the next. */
function expectGrowth(levels, countsOf) {
  pairs(levels.map(countsOf)).forEach(([coarse, fine], level) => {
    for (const [name, counts] of Object.entries(coarse)) {
      const finer = [fine[name]].flat();
      expect(finer).toHaveLength([counts].flat().length);
      [counts].flat().forEach((count, k) => expect(finer[k], `${name}[${k}] after ${level}`).toBeGreaterThan(count));
    }
  });
}

describe('each refinement level', () => {
  it.each([1, 2, 3, 4])('is finer in every entry of its table, for %i assets', (size) => {
    expectGrowth(
      levelsFor(size),
      ({ timeNodes, timePoints, mixDegree, mixCount, solving, pricing, stepTolerance }) => ({
        timeNodes,
        timePoints,
        strictness: -stepTolerance,
        // Under local volatility the rounded digits also count the nodes along a line.
        digits: [solving, pricing].map(({ digits }) => Math.round(digits)),
        ...(size > 1 && { mixDegree, nodes: [solving.nodes, pricing.nodes] }),
        ...(size > 3 && {
          mixCount,
          sparseLevel: pricing.sparseLevel,
          points: [solving.quasiRandomPoints, pricing.quasiRandomPoints],
        }),
      }),
    );
  });

  it('is finer in every entry of the European table', () => {
    expectGrowth(EUROPEAN_ORDERS, ({ nodes, digits, sparseLevel }) => ({
      nodes,
      sparseLevel,
      digits: Math.round(digits),
    }));
  });

  it.each(['fast', 'standard', 'high'])('is finer in every period for one asset, at %s', (accuracy) => {
    for (const levels of [VANILLA_SCHEMES[accuracy].levels, VANILLA_SCHEMES[accuracy].priceLevels]) {
      for (const periodOf of [(level) => level, (level) => level.smooth ?? level]) {
        expectGrowth(levels, (level) => {
          const { terms, solving, distant } = periodOf(level);
          // As the kernel counts the points in a later period, by its width.
          const later = [solving, level.pricing].flatMap((size) =>
            [0.1, 0.3, 0.5, 0.7, 1].map((width) => distant + 2 * Math.round((width * (size - distant)) / 2)),
          );
          return { terms, solving, distant, pricing: level.pricing, later };
        });
      }
    }
  });

  const withCurves = (job) =>
    varied(job, ({ contract, market }) => {
      const times = [0.02, 0.1, 0.5, 0.93, 1].map((fraction) => fraction * contract.expiry);
      market.rate = { times, values: [0.02, 0.06, 0.062, 0.03, 0.04] };
      market.assets[0].vol = { times, values: [0.3, 0.3, 0.32, 0.35, 0.35] };
    });

  it.each([1, 2, 3, 5, 8])('has more nodes in each panel, span and axis of the mix, for %i assets', (size) => {
    const flat = everydayJob(2, size, { positive: true });
    flat.contract.right = 'put';
    for (const context of [flat, withCurves(flat)].map(contextOf)) {
      const collocationAt = planCollocation(context, [context.today.logs]);
      const knots = context.periods.map(({ end }) => end);
      expectGrowth(resolutionsFor(context).slice(0, 4), (level) => {
        const { panels, shape, points } = collocationAt(level);
        if (size > 3) expect(points.length).toBeGreaterThan(1.5 * shape.basis.size);
        const spans = [0, 0.3, 0.95].flatMap((fraction) =>
          [[], knots].flatMap((cuts) =>
            spanRules({ context, resolution: level, panels }, fraction * context.expiry, cuts),
          ),
        );
        return {
          panels: panels.map(({ nodeCount }) => nodeCount),
          spans: spans.map(({ count }) => count),
          ...(size > 1 && { terms: shape.basis.size, mixes: points.length }),
          ...(size > 1 && size <= 3 && { degrees: shape.basis.degrees }),
        };
      });
    }
  });

  function nodesOn({ dimension, points }, axis) {
    const nodes = new Set();
    for (let at = axis; at < points.length; at += dimension) nodes.add(Math.round(1e9 * points[at]));
    return [...nodes].sort().join();
  }

  // Names in lockstep leave a basket of many with few axes.
  it.each([[2, 1], [3, 2], ...[1, 2, 3, 4, 5, 7].map((axes) => [8, axes])])(
    'has more lines, and other nodes on every axis, whatever the front: %i assets, %i axes',
    (size, axes) => {
      const { pick, logBetween } = dice(size, axes);
      const count = axes > 2 ? 3 : 5;
      const levels = levelsFor(size).slice(0, count);
      const tables = [levels.map(({ solving }) => solving), levels.map(({ pricing }) => pricing)];
      if (axes < 5) tables.push(EUROPEAN_ORDERS.slice(0, count));
      for (let draw = 0; draw < (axes > 2 ? 8 : 40); draw++) {
        const front = {
          steepness: pick(0, 0, logBetween(0.01, axes > 2 ? 1.5 : 4)),
          bend: logBetween(0.01, 3),
          spread: logBetween(0.02, 2),
        };
        for (const table of tables) {
          const cubatures = table.map((own, level) => cubatureAcross(axes, front, own, [level]));
          // A grid is counted before it loses its points of negligible weight.
          const lines = table.map((own, level) =>
            axes > own.mostGridAxes ? cubatures[level].weights.length : lineCountAcross(axes, front, own),
          );
          expectGrowth(lines, (own) => ({ [JSON.stringify(front)]: own }));
          for (const [coarse, fine] of pairs(cubatures)) {
            for (let axis = 0; axis < axes; axis++) expect(nodesOn(fine, axis)).not.toBe(nodesOn(coarse, axis));
          }
        }
      }
    },
  );
});
