import type { LegPoint } from '../legs.ts';

/** Coordinates on the space of mixes, each within about [−1, 1] where the boundary is wanted. */
export interface Chart {
  readonly dimension: number;
  /** Sets the coordinates of a point. */
  locate(point: LegPoint, coordinates: Float64Array): void;
  /**
   * At the point last located, by its logs: sets `jacobian` to each coordinate's gradient, one after another, and
   * `curvature` to the sum of their Hessians times `weights`.
   */
  differentiate(point: LegPoint, weights: Float64Array, jacobian: Float64Array, curvature: Float64Array): void;
}
