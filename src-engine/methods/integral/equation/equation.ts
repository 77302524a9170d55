/**
 * The boundary's integral equation. The option is worth its payoff plus W = Σ_paid yⱼAⱼ − Σ_received yⱼAⱼ, where
 *
 *     yⱼAⱼ = E[discounted yⱼ at expiry; P > R] + ∫ qⱼ E[discounted yⱼ at s; not in the exercise region] ds.
 *
 * On the boundary W = 0 (the paper's F = K − u) and W′ = 0 (smooth fit), with ′ along the lines. We impose the two as
 * one Robin condition, cW + W′ = 0, as the paper's (BC2) does. W = 0 alone is an equation of the first kind, which
 * hardly feels short waves in the mix and so leaves the boundary's Hessian loose; with W′ it is of the second kind.
 * The residual is ln(gains / losses), the positive terms over the negative ones.
 */
import { largestMagnitude } from '../../../math/matrix.ts';
import type { Sensitivities } from '../expectation/expectation.ts';
import type { SolverContext } from '../problem/context.ts';
import type { LegPoint } from '../problem/legs.ts';
import type { Resolution } from '../problem/resolution.ts';
import { CubatureCache, NodeFactory, type PreintegrationDirections } from '../quadrature/cache.ts';
import { crossingTolerance, VARIANTS } from '../quadrature/cubature.ts';
import { panelAt, type Panel } from '../surface/panels.ts';
import type { Shape } from '../surface/shape.ts';
import { blended } from '../surface/surface.ts';
import { LocalResidual } from './local-residual.ts';
import { LognormalResidual, type CollocationPoint, type Residual, type Row, type Slices } from './residual.ts';
import type { EquationNode, TimeGrid } from './time-nodes.ts';

/** c·√(time to the end of the panel): the weight of W against W′. */
const ROBIN = 1;

export class Equation {
  readonly grid: TimeGrid;
  private readonly shape: Shape;
  private readonly residual: Residual;
  private readonly factory: NodeFactory;
  private readonly logs: Float64Array;

  constructor(context: SolverContext, resolution: Resolution, panels: readonly Panel[], shape: Shape) {
    this.grid = { context, resolution, panels };
    this.shape = shape;
    this.residual = context.transports
      ? new LocalResidual(context, context.transports, shape.basis.size, resolution.solving.digits)
      : new LognormalResidual(context, shape.basis.size, crossingTolerance(resolution.solving));
    this.factory = new NodeFactory(resolution.solving, [context.problem.seed, resolution.index, 0]);
    this.logs = new Float64Array(context.legs.count);
  }

  cacheFrom(point: LegPoint, directions?: PreintegrationDirections): CubatureCache {
    return new CubatureCache(this.grid.context, this.factory, point, directions);
  }

  /** Quasi-random lines take their scramblings in turn, node by node, from `firstVariant`. */
  pointAt(time: number, cache: CubatureCache, timeNodes: EquationNode[], firstVariant = 0): CollocationPoint {
    const { context, panels } = this.grid;
    const direction = cache.directions.direction(context.diffusion.at(time), 'boundary');
    const lineNodes = timeNodes.map(({ step, blend }, k) =>
      cache.nodes(step, blend ? 'boundary' : 'expiry', (firstVariant + k) % VARIANTS, direction),
    );
    const robin = ROBIN / Math.sqrt(panelAt(panels, time).end - time) + largestMagnitude(direction.move);
    return { legPoint: cache.point, direction, robin, timeNodes, lineNodes };
  }

  slicesFor(timeNodes: readonly EquationNode[], coefficients: Float64Array): Slices {
    const { shape } = this;
    return timeNodes.map(({ blend }) =>
      blend?.weights.length ? { shape, coefficients: blended(coefficients, blend, shape.basis.size) } : null,
    );
  }

  /** The equation at a collocation point whose own ln f is `logBoundary`. */
  evaluate(point: CollocationPoint, logBoundary: number, slices: Slices, kernel: Float64Array, at = 0): Row {
    return this.residual.evaluate(point, point.legPoint.logsAtRatio(logBoundary, this.logs), slices, kernel, at);
  }

  addRisk(point: CollocationPoint, logBoundary: number, slices: Slices, multiple: number, sum: Sensitivities): void {
    this.residual.addRisk(point, point.legPoint.logsAtRatio(logBoundary, this.logs), slices, multiple, sum);
  }
}
