/**
 * A volatility, a correlation or the rate moves the boundary too. One solve with the transposed Jacobian turns that
 * effect, for all of them at once, into weights on the points where the equation was imposed:
 *
 *     dV/dp = ∂V/∂p − Σ weightₖ · ∂(cW + W′)ₖ/∂p,    each partial derivative with the boundary held fixed.
 */
import { LegPoint } from './legs.ts';
import { Representation } from './representation.ts';
import type { Rung } from './rung.ts';
import { naturalLength, type Setting } from './setting.ts';
import { blendAt, spreadOver } from './surface/surface.ts';
import type { TimeNode } from './time-rule.ts';

/** A point of the boundary, and the weight of cW + W′ there. */
export interface AdjointTerm {
  time: number;
  logs: Float64Array;
  move: Float64Array;
  robin: number;
  weight: number;
  timeNodes: TimeNode[];
}

/** A point of today whose value counts `weight` times. */
export interface Source {
  logs: Float64Array;
  weight: number;
}

export interface Adjoint {
  /** Today's spots, first. */
  sources: Source[];
  terms: AdjointTerm[];
}

const LINEAR_TOLERANCE = 1e-6;
/** Within this many natural lengths of the boundary, the boundary point is subtracted. */
const NEAR = 0.3;
/** Terms that together carry less than this share of the weight are dropped. */
const NEGLIGIBLE_SHARE = 2e-4;

/**
 * Next to the boundary the two parts of dV/dp are large and nearly cancel. W is zero at the boundary point for every
 * p, so subtracting it changes nothing exact, and cancels them before any error enters.
 */
function sourcesFor(setting: Setting, { surface }: Rung): Source[] {
  const { today } = setting;
  const distance = today.logRatio - surface.logBoundary(0, today);
  const nearness = 1 - (distance / (NEAR * naturalLength(setting, today.mix, 0))) ** 2;
  const onBoundary = today.logs.map((log, j) => (today.mix[j] > 0 ? log - distance : log));
  return [{ logs: today.logs, weight: 1 }, ...(nearness > 0 ? [{ logs: onBoundary, weight: -nearness }] : [])];
}

function withoutNegligible(terms: AdjointTerm[]): AdjointTerm[] {
  // A term's effect is about its weight times c times the time to expiry, and c is about that time's inverse root.
  const effect = ({ weight, robin }: AdjointTerm): number => Math.abs(weight) / robin;
  let allowance = NEGLIGIBLE_SHARE * terms.reduce((sum, term) => sum + effect(term), 0);
  return terms.toSorted((a, b) => effect(a) - effect(b)).filter((term) => (allowance -= effect(term)) < 0);
}

export function adjointOf(setting: Setting, rung: Rung, timeNodes: readonly TimeNode[]): Adjoint {
  const { system, surface, resolution } = rung;
  const { coefficients, panels } = surface.data;
  const representation = new Representation(setting, surface, resolution.pricing, resolution.index);
  const sources = sourcesFor(setting, rung);
  const byCoefficients = new Float64Array(coefficients.length);
  for (const source of sources) {
    const origin = { time: 0, point: new LegPoint(setting.legs).atLogs(source.logs) };
    timeNodes.forEach(({ elapsed, weight }, k) => {
      const part = representation.after(origin, elapsed, 'boundary', k)?.byCoefficients;
      if (part)
        spreadOver(
          byCoefficients,
          blendAt(panels, elapsed),
          part.map((entry) => entry * weight * source.weight),
        );
    });
  }
  const weights = system.residualWeights(byCoefficients, LINEAR_TOLERANCE);
  const terms = system.starts.flatMap((starts, node) => {
    const ownNodes = starts[0].stages
      .filter(({ blend }) => blend)
      .map(({ step, weight }) => ({ elapsed: step.elapsed, weight }));
    return starts.map(({ time, point, direction, robin }, p) => ({
      time,
      logs: point.logsAtRatio(system.valueAt(coefficients, node, p)),
      move: direction.move,
      robin,
      weight: weights[node][p] / system.rows[node][p].losses,
      timeNodes: ownNodes,
    }));
  });
  return { sources, terms: withoutNegligible(terms) };
}
