/**
 * Where the equation is imposed: at each of a few mixes, at each collocation time. The values of ln f there become a
 * surface by weighted least squares in the mix, which on a Chebyshev grid is interpolation.
 */
import { addScaled, dot, dotFrom, scale } from '../../../math/matrix.ts';
import { scratchArray } from '../../../math/scratch.ts';
import { firstExerciseTime, naturalLength, usesRatios, type SolverContext } from '../problem/context.ts';
import { LegPoint } from '../problem/legs.ts';
import { refinedCount, resolutionsFor, type Resolution } from '../problem/resolution.ts';
import { firstGuessAt, guessNormal } from '../surface/first-guess.ts';
import { drawMixes, planMomentShape } from '../surface/moment-plan.ts';
import { planPanels } from '../surface/panel-plan.ts';
import { nodeTimes, type Panel } from '../surface/panels.ts';
import { planRatioChart, ratioGrid, ratioPoint, tensorBlocks, type RatioChartSpec } from '../surface/ratio-chart.ts';
import { Shape, type ShapeSpec } from '../surface/shape.ts';
import { Surface } from '../surface/surface.ts';

export interface Collocation {
  shape: Shape;
  panels: Panel[];
  times: number[];
  points: LegPoint[];
  /** The basis at each point. */
  terms: Float64Array[];
  /** Each point's contribution to the least-squares coefficients, per unit of its value. */
  fit: Float64Array[];
}

/**
 * A term with less than this fraction of its size left, after the earlier terms, magnifies the cubature's noise by more
 * than it explains. With names in lockstep most moments are such terms.
 */
const LEAST_INDEPENDENCE = 3e-3;
/** On a Chebyshev grid the terms are orthogonal already, but for this. */
const ROUNDING = 1e-13;
/**
 * An anchor counts as this many drawn mixes in the fit. The level is reported there, and near the boundary each vega is in
 * proportion to the boundary's move there, which is no function of the moments.
 */
const ANCHOR_WEIGHT = 20;
const WIDTH_PER_DOUBLING = 3;
/** The scheme's degrees suit a guess that degree `SMOOTH_DEGREE` fits to this many natural lengths. */
const ROUGHNESS_TOLERANCE = 4e-3;
const SMOOTH_DEGREE = 4;
/** The cost of two ratios grows with the fourth power of the degree. */
const MOST_ROUGHNESS = { oneRatio: 4, twoRatios: 2.5 };

/** Weighted least squares by Gram–Schmidt, in the terms' order. A term that repeats earlier ones stays at zero. */
function leastSquaresFit(terms: Float64Array[], weights: number[]): Float64Array[] {
  const size = terms[0].length;
  const roots = weights.map(Math.sqrt);
  const kept: { column: Float64Array; combination: Float64Array }[] = [];
  for (let term = 0; term < size; term++) {
    const column = scratchArray(terms.length);
    for (let p = 0; p < terms.length; p++) column[p] = roots[p] * terms[p][term];
    const combination = scratchArray(size);
    const before = Math.sqrt(dot(column, column));
    combination[term] = 1;
    for (const earlier of kept) {
      const overlap = dotFrom(column, 0, earlier.column);
      if (Math.abs(overlap) < ROUNDING * before) continue;
      addScaled(column, -overlap, earlier.column);
      addScaled(combination, -overlap, earlier.combination);
    }
    const after = Math.sqrt(dot(column, column));
    if (after > LEAST_INDEPENDENCE * before)
      kept.push({ column: scale(column, 1 / after), combination: scale(combination, 1 / after) });
  }
  return roots.map((root, p) => {
    const contribution = scratchArray(size);
    for (const { column, combination } of kept) addScaled(contribution, root * column[p], combination);
    return contribution;
  });
}

const SAMPLES = 48;
/** cos(πk / 2·SAMPLES), once round. */
const COSINES = Float64Array.from({ length: 4 * SAMPLES }, (_, k) => Math.cos((Math.PI * k) / (2 * SAMPLES)));

/** The Chebyshev degree that represents `f` on [−1, 1] to within `tolerance`, up to the number of samples. */
function degreeNeeded(f: (x: number) => number, tolerance: number): number {
  const values: number[] = [];
  for (let k = 0; k < SAMPLES; k++) values.push(f(COSINES[2 * k + 1]));
  let degree = SAMPLES - 1;
  for (let tail = 0; degree > 0; degree--) {
    let sum = 0;
    for (let k = 0; k < SAMPLES; k++) sum += values[k] * COSINES[(degree * (2 * k + 1)) % (4 * SAMPLES)];
    tail += Math.abs((2 / SAMPLES) * sum);
    if (tail > tolerance) break;
  }
  return degree;
}

/**
 * What the scheme's degrees are multiplied by, axis by axis. A wide chart needs a higher degree, and so does one with a
 * sharp feature: a mix of little risk, or one at which the two sides' yields cross. The first guess shows those.
 */
function degreeMultiples(context: SolverContext, panels: readonly Panel[], chart: RatioChartSpec): number[] {
  const { legs, today } = context;
  const time = firstExerciseTime(context);
  const guessFor = firstGuessAt(context, panels, time);
  const point = new LegPoint(legs);
  return chart.axes.map(({ halfWidth }, axis) => {
    const guess = (x: number): number => {
      const coordinates = chart.axes.map((_, other) => (other === axis ? x : 0));
      return guessFor(point.atLogs(ratioPoint(chart, coordinates, legs.count)).mix);
    };
    const rough = degreeNeeded(guess, ROUGHNESS_TOLERANCE * naturalLength(context, today.mix, time)) / SMOOTH_DEGREE;
    return Math.max(
      1 + halfWidth / WIDTH_PER_DOUBLING,
      Math.min(rough, MOST_ROUGHNESS[chart.axes.length === 1 ? 'oneRatio' : 'twoRatios']),
    );
  });
}

type MixPlan = (resolution: Resolution) => { spec: ShapeSpec; mixes: Float64Array[]; weights: number[] };

function planMixes(context: SolverContext, panels: readonly Panel[], anchors: readonly Float64Array[]): MixPlan {
  const { legs, diffusion, expiry, problem } = context;
  const { factors, logGrowth } = diffusion.step(0, expiry);
  const drift = logGrowth.map((growth, j) => growth - (factors.covariance[j][j] * expiry) / 2);
  if (usesRatios(context)) {
    const chart = planRatioChart(legs, factors, anchors, drift, expiry);
    const multiples = degreeMultiples(context, panels, chart);
    return (resolution) => {
      // Even degrees put a node at the centre.
      const degrees = multiples.map((multiple) =>
        refinedCount(resolution, ({ mixDegree }) => 2 * Math.round((mixDegree * multiple) / 2), 2),
      );
      const mixes = ratioGrid(degrees).map((coordinates) => ratioPoint(chart, coordinates, legs.count));
      return { spec: { chart, blocks: tensorBlocks(degrees) }, mixes, weights: mixes.map(() => 1) };
    };
  }
  const yields = Float64Array.from(logGrowth, (growth) => -growth / expiry);
  const normal = guessNormal(context, firstExerciseTime(context), context.today.mix);
  return ({ index, mixCount, mixDegree }) => {
    const stream = [problem.seed, index, 1];
    const mixes = drawMixes(legs, { factors, anchors, drift, horizon: expiry, count: mixCount, stream });
    const spec = planMomentShape(legs, factors, yields, normal, mixes, mixDegree);
    return { spec, mixes, weights: mixes.map((_, p) => (p < anchors.length ? ANCHOR_WEIGHT : 1)) };
  };
}

/** The collocation at each resolution. `anchors` are the logs of the points around which the boundary is wanted. */
export function planCollocation(
  context: SolverContext,
  anchors: readonly Float64Array[],
): (resolution: Resolution) => Collocation {
  const panelsAt = planPanels(context);
  const mixesAt = planMixes(context, panelsAt(resolutionsFor(context)[0]), anchors);
  return (resolution) => {
    const { spec, mixes, weights } = mixesAt(resolution);
    const shape = new Shape(spec, context.legs.count);
    const points = mixes.map((logs) => new LegPoint(context.legs).atLogs(logs));
    const terms = points.map((point) => shape.terms(point));
    const panels = panelsAt(resolution);
    return { shape, panels, times: panels.flatMap(nodeTimes), points, terms, fit: leastSquaresFit(terms, weights) };
  };
}

/**
 * In a scratch array, the coefficients that fit a value at each collocation time and mix. With `terms` for `rows`, the
 * transpose of `valuesOf`.
 */
export function fitted({ times, fit, shape }: Collocation, values: readonly number[], rows = fit): Float64Array {
  const { size } = shape.basis;
  const coefficients = scratchArray(times.length * size);
  for (let at = 0, start = 0; at < coefficients.length; at += size) {
    for (const row of rows) {
      const value = values[start++];
      for (let term = 0; term < size; term++) coefficients[at + term] += value * row[term];
    }
  }
  return coefficients;
}

/** A surface's value at each collocation time and mix. With `fit` for `rows`, the transpose of `fitted`. */
export function valuesOf({ terms, shape }: Collocation, coefficients: Float64Array, rows = terms): number[] {
  const { size } = shape.basis;
  const values: number[] = [];
  for (let at = 0; at < coefficients.length; at += size) {
    for (const row of rows) values.push(dotFrom(coefficients, at, row));
  }
  return values;
}

export function surfaceOn({ panels, shape }: Collocation, coefficients: Float64Array): Surface {
  return new Surface({ shape: shape.spec, panels, coefficients }, shape.gradient.length, shape);
}

/** The difference of two surfaces, in which the known kinks cancel. */
export function changeOn(collocation: Collocation, coefficients: Float64Array): Surface {
  const panels = collocation.panels.map((panel) => ({ ...panel, known: null }));
  return surfaceOn({ ...collocation, panels }, coefficients);
}
