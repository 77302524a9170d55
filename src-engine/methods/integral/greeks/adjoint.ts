/**
 * A volatility, a correlation or the rate moves the boundary too. One solve with the transposed Jacobian turns that
 * effect, for all of them at once, into weights on the points where the equation was imposed:
 *
 *     dV/dp = ∂V/∂p − Σ weightₖ · ∂(cW + W′)ₖ/∂p,    each partial derivative with the boundary held fixed.
 *
 * The sum is a correction, so it takes few lines and may come from a coarser level than the first term does.
 */
import type { Progress } from '../../method.ts';
import { Equation } from '../equation/equation.ts';
import type { SolvedLevel } from '../equation/refinement.ts';
import { equationNodes } from '../equation/time-nodes.ts';
import type { Sensitivities } from '../expectation/expectation.ts';
import { originToday, pricingRepresentation } from '../expectation/representation.ts';
import { naturalLength, usesRatios, type SolverContext } from '../problem/context.ts';
import { LegPoint } from '../problem/legs.ts';
import { riskResolutions, type Resolution } from '../problem/resolution.ts';
import type { TimeNode } from '../quadrature/time-rule.ts';
import { Surface, type SurfaceData } from '../surface/surface.ts';

/** A point of today whose value counts `weight` times. */
interface Source {
  logs: Float64Array;
  weight: number;
}

export interface Adjoint {
  /** Today's spots, first. */
  sources: Source[];
  resolution: Resolution;
  surface: SurfaceData;
  times: number[];
  /** The logs of a point at each mix. */
  mixes: Float64Array[];
  /** Of cW + W′, by time and then mix. Each term is in one of two groups, the major or the minor, or is negligible. */
  weights: [major: number[], minor: number[]];
}

const LINEAR_TOLERANCE = 1e-5;
/** Within this many natural lengths of the boundary, the boundary point is subtracted. */
const NEAR = 0.3;
/**
 * The smallest terms that together carry this fraction of the weight are minor. In many legs the fraction grows with the
 * distance from the boundary, as the whole sum matters less, and takes in all of them one natural length away.
 */
const MINOR_FRACTION = 0.1;
/** The smallest of those, with this fraction of their weight, are dropped. */
const NEGLIGIBLE_FRACTION = 2e-3;

const withPaidScaled = ({ legs }: SolverContext, logs: Float64Array, logScale: number): Float64Array =>
  logs.map((log, j) => (legs.side[j] > 0 ? log + logScale : log));

/**
 * Next to the boundary the two parts of dV/dp are large and nearly cancel. W is zero at the boundary point for every
 * p, so subtracting it changes nothing exact, and cancels them before any error enters.
 */
function sourcesFor(context: SolverContext, distance: number, lengths: number): Source[] {
  const { today } = context;
  const nearness = 1 - (lengths / NEAR) ** 2;
  const own = { logs: today.logs, weight: 1 };
  return nearness > 0 ? [own, { logs: withPaidScaled(context, today.logs, -distance), weight: -nearness }] : [own];
}

/** A term's effect is about its weight times c times the time to expiry, and c is about that time's inverse root. */
function grouped(weights: number[], robins: number[], minorFraction: number): Adjoint['weights'] {
  const effects = weights.map((weight, k) => Math.abs(weight) / robins[k]);
  const sorted = effects.toSorted((a, b) => a - b);
  const [major, minor] = [minorFraction, NEGLIGIBLE_FRACTION * Math.min(minorFraction, 1)].map((fraction) => {
    let allowance = fraction * effects.reduce((sum, effect) => sum + effect);
    return sorted.find((effect) => (allowance -= effect) < 0) ?? Infinity;
  });
  const within = (least: number, most: number): number[] =>
    weights.map((weight, k) => (effects[k] < least || effects[k] >= most ? 0 : weight));
  return [within(major, Infinity), within(minor, major)];
}

/** `finest` is the surface that priced the option, and `level` the one whose equation is differentiated. */
export function adjointOf(
  context: SolverContext,
  finest: Surface,
  level: SolvedLevel,
  timeNodes: readonly TimeNode[],
): Adjoint {
  const { today } = context;
  const { system, surface, resolution } = level;
  const representation = pricingRepresentation(context, surface, resolution);
  const distance = today.logRatio - finest.logBoundary(0, today);
  const lengths = distance / naturalLength(context, today.mix, 0);
  const sources = sourcesFor(context, distance, lengths);
  // Each source keeps its distance from the boundary, on which everything near it depends.
  const shift = sources.length > 1 ? surface.logBoundary(0, today) - finest.logBoundary(0, today) : 0;
  const byCoefficients = new Float64Array(surface.data.coefficients.length);
  for (const source of sources) {
    const logs = withPaidScaled(context, source.logs, shift);
    representation.premiumWithResponse(originToday(context), timeNodes, byCoefficients, source.weight, logs);
  }
  const { rows } = system.linearisation;
  const weights = system.residualWeights(byCoefficients, LINEAR_TOLERANCE).map((weight, k) => weight / rows[k].losses);
  const robins = system.points.flat().map(({ robin }) => robin);
  const minorFraction = usesRatios(context) ? MINOR_FRACTION : Math.max(MINOR_FRACTION, lengths);
  const { times, points } = system.collocation;
  const mixes = points.map(({ logs }) => logs);
  return { sources, resolution, surface: surface.data, times, mixes, weights: grouped(weights, robins, minorFraction) };
}

/** Adds the sum's terms at the mixes that `isOwn` picks. */
export function addAdjointTerms(
  context: SolverContext,
  adjoint: Adjoint,
  isOwn: (mix: number) => boolean,
  sum: Sensitivities,
  progress: Progress,
): void {
  const { resolution, times, mixes, weights } = adjoint;
  const surface = new Surface(adjoint.surface, context.legs.count);
  const { panels, coefficients } = surface.data;
  const equations = riskResolutions(resolution).map((own) => new Equation(context, own, panels, surface.shape));
  const caches = mixes.map((logs, p) => {
    if (!isOwn(p)) return null;
    const major = equations[0].cacheFrom(new LegPoint(context.legs).atLogs(logs));
    return [major, equations[1].cacheFrom(major.point, major.directions)];
  });
  times.forEach((time, node) => {
    progress(node / times.length);
    equations.forEach((equation, group) => {
      const timeNodes = equationNodes(equation.grid, time);
      const slices = equation.slicesFor(timeNodes, coefficients);
      caches.forEach((own, p) => {
        const weight = weights[group][node * mixes.length + p];
        if (!own || weight === 0) return;
        const point = equation.pointAt(time, own[group], timeNodes, p);
        equation.addRisk(point, surface.logBoundary(time, point.legPoint), slices, -weight, sum);
      });
    });
  });
}
