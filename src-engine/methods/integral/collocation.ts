/** Where the equation is imposed, and how values there become a surface. */
import { addScaled, dot } from '../../math/matrix.ts';
import { LegPoint } from './legs.ts';
import type { Resolution } from './resolution.ts';
import { firstGuess, guessNormal } from './first-guess.ts';
import { degreeNeeded } from './surface/roughness.ts';
import { firstExerciseTime, naturalLength, settlingTime, type Setting } from './setting.ts';
import { drawMixes, planMomentShape } from './surface/moment-plan.ts';
import { nodeTimes, type Panel } from './surface/panels.ts';
import {
  MOST_RATIOS,
  planRatioChart,
  ratioGrid,
  ratioPoint,
  tensorBlocks,
  type RatioChartSpec,
} from './surface/ratio-chart.ts';
import { Shape, type ShapeSpec } from './surface/shape.ts';

export interface Collocation {
  spec: ShapeSpec;
  shape: Shape;
  panels: Panel[];
  times: number[];
  points: LegPoint[];
  /** The basis at each point. */
  terms: Float64Array[];
  /** Each point's contribution to the least-squares coefficients, per unit of its value. */
  fit: Float64Array[];
}

/** A term with less than this share of its size left, after the earlier terms, adds noise and nothing else. */
const LEAST_NOVELTY = 1e-4;
/** An anchor counts as this many drawn mixes in the fit. */
const ANCHOR_WEIGHT = 3;
const LEAST_PANEL_NODES = 3;
const WIDTH_PER_DOUBLING = 3;
/** The ladder's degrees suit a guess that degree `SMOOTH_DEGREE` fits to this many natural lengths. */
const ROUGHNESS_TOLERANCE = 4e-3;
const SMOOTH_DEGREE = 4;
/** By the number of ratios: the cost of two grows with the fourth power of the degree. */
const MOST_ROUGHNESS = [4, 2.5];

export function usesRatios({ legs }: Setting): boolean {
  return legs.count - 2 <= MOST_RATIOS;
}

function planPanels(setting: Setting, timeNodes: number): Panel[] {
  let firstNode = 0;
  return setting.periods.map(({ start, end, exercise }) => {
    const settling = settlingTime(setting, setting.today.mix, start);
    const scales = 1 + Math.log1p((end - start) / settling) / 4;
    const wanted = Math.round(timeNodes * scales * ((end - start) / setting.expiry) ** 0.2);
    const nodeCount = exercise === 'graph' ? Math.max(wanted, LEAST_PANEL_NODES) : 0;
    firstNode += nodeCount;
    return { start, end, settlingTime: settling, firstNode: firstNode - nodeCount, nodeCount };
  });
}

/** Weighted least squares by Gram–Schmidt, in the terms' order. A term that repeats earlier ones stays at zero. */
function leastSquaresFit(terms: Float64Array[], weights: number[]): Float64Array[] {
  const size = terms[0].length;
  const roots = weights.map(Math.sqrt);
  const kept: { column: Float64Array; recipe: Float64Array }[] = [];
  for (let term = 0; term < size; term++) {
    const column = Float64Array.from(terms, (row, p) => roots[p] * row[term]);
    const recipe = new Float64Array(size);
    const before = Math.sqrt(dot(column, column));
    recipe[term] = 1;
    for (const earlier of kept) {
      const overlap = dot(column, earlier.column);
      addScaled(column, -overlap, earlier.column);
      addScaled(recipe, -overlap, earlier.recipe);
    }
    const after = Math.sqrt(dot(column, column));
    if (after > LEAST_NOVELTY * before)
      kept.push({ column: column.map((x) => x / after), recipe: recipe.map((x) => x / after) });
  }
  return roots.map((root, p) => {
    const contribution = new Float64Array(size);
    for (const { column, recipe } of kept) addScaled(contribution, root * column[p], recipe);
    return contribution;
  });
}

/**
 * A wide chart needs a higher degree, and so does one with a sharp feature: a mix of little risk, or one at which the
 * two sides' yields cross. The first guess shows those. Even degrees put a node at the centre.
 */
function ratioDegrees(setting: Setting, chart: RatioChartSpec, { mixDegree, index }: Resolution): number[] {
  const { legs, today } = setting;
  const time = firstExerciseTime(setting);
  const point = new LegPoint(legs);
  return chart.axes.map(({ halfWidth }, axis) => {
    const guess = (x: number): number => {
      const coordinates = chart.axes.map((_, other) => (other === axis ? x : 0));
      return firstGuess(setting, time, point.atLogs(ratioPoint(chart, coordinates, legs.count)).mix);
    };
    const rough = degreeNeeded(guess, ROUGHNESS_TOLERANCE * naturalLength(setting, today.mix, time)) / SMOOTH_DEGREE;
    const multiple = Math.max(
      1 + halfWidth / WIDTH_PER_DOUBLING,
      Math.min(rough, MOST_ROUGHNESS[chart.axes.length - 1]),
    );
    return 2 * Math.max(Math.round((mixDegree * multiple) / 2), index + 1);
  });
}

function planMixes(setting: Setting, resolution: Resolution, anchors: readonly Float64Array[]) {
  const { legs, diffusion, expiry, problem } = setting;
  const { factors, logGrowth } = diffusion.step(0, expiry);
  const drift = logGrowth.map((growth, j) => growth - (factors.covariance[j][j] * expiry) / 2);
  if (usesRatios(setting)) {
    const chart = planRatioChart(legs, factors, anchors, drift, expiry);
    const degrees = ratioDegrees(setting, chart, resolution);
    const mixes = ratioGrid(degrees).map((coordinates) => ratioPoint(chart, coordinates, legs.count));
    return { spec: { chart, blocks: tensorBlocks(degrees) }, mixes, weights: mixes.map(() => 1) };
  }
  const stream = [problem.seed, resolution.index, 1];
  const mixes = drawMixes(legs, { factors, anchors, drift, horizon: expiry, count: resolution.mixCount, stream });
  const yields = logGrowth.map((growth) => -growth / expiry);
  const spec = planMomentShape(
    legs,
    factors,
    yields,
    guessNormal(setting, firstExerciseTime(setting), setting.today.mix),
    mixes,
    resolution.mixDegree,
  );
  return { spec, mixes, weights: mixes.map((_, p) => (p < anchors.length ? ANCHOR_WEIGHT : 1)) };
}

/** `anchors` are the logs of the points around which the boundary is wanted. */
export function planCollocation(
  setting: Setting,
  resolution: Resolution,
  anchors: readonly Float64Array[],
): Collocation {
  const { spec, mixes, weights } = planMixes(setting, resolution, anchors);
  const shape = new Shape(spec, setting.legs.count);
  const points = mixes.map((logs) => new LegPoint(setting.legs).atLogs(logs));
  const terms = points.map((point) => shape.terms(point));
  const panels = planPanels(setting, resolution.timeNodes);
  return { spec, shape, panels, times: panels.flatMap(nodeTimes), points, terms, fit: leastSquaresFit(terms, weights) };
}

/** The coefficients that fit a value at each time node and point. */
export function fitted(
  { times, fit, shape }: Collocation,
  valueAt: (node: number, point: number) => number,
): Float64Array {
  const { size } = shape.basis;
  const coefficients = new Float64Array(times.length * size);
  times.forEach((_, node) => {
    const own = coefficients.subarray(node * size, (node + 1) * size);
    for (let p = 0; p < fit.length; p++) addScaled(own, valueAt(node, p), fit[p]);
  });
  return coefficients;
}
