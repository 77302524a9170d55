/**
 * The boundary over times and mixes. One or two assets need one solve. For more, a solve holds only along its own ray, so
 * each anchor gets one, and kriging joins them.
 */
import type { Problem } from '../../job/problem.ts';
import { Kriging, squaredDistance, type Interpolant } from '../../math/kriging.ts';
import { dot } from '../../math/matrix.ts';
import type { Edge } from './edges.ts';
import { Portfolios, type Spots } from './portfolios.ts';
import { Ray } from './ray.ts';
import { BOUNDARY_SCHEMES } from './schemes.ts';

export interface Surface {
  /** Through today's spots. */
  today: Ray;
  edge(time: number, spots: ArrayLike<number>): Edge;
  /** How far the logarithm of the edge nearest to `ratio` may be off. */
  error(time: number, spots: ArrayLike<number>, ratio: number): number;
  /** ln near, as a smooth function of the mixes close to that of `spots`; then a second opinion, to tell its errors by. */
  smoothAround(time: number, spots: Spots): ((own: Spots) => number)[];
  /** The derivative of ln near by time, and a second opinion. */
  timeSlopes(time: number, spots: Spots): number[];
}

/** Mixes closer than this share one ray. */
const SAME_MIX = 0.01;
/** No ray is added once the rays times the assets reach this. */
const RAY_WORK = 600;
/** A spread's boundary also depends on the size of its legs, by about this much of a share for each unit of ξ. */
const SIZE_WEIGHT = 0.15;
/** Derivatives magnify the rays' noise, so their kriging smooths this many times more: for the first opinion, and the second. */
const SMOOTHINGS = [500, 5000];

function siteOf(portfolios: Portfolios, spots: ArrayLike<number>): number[] {
  const { level } = portfolios.loadingsAt(spots);
  return portfolios.isSpread ? [...level, SIZE_WEIGHT * portfolios.pointAt(spots).mix] : level;
}

function oneSolve(portfolios: Portfolios, ray: Ray): Surface {
  const own = siteOf(portfolios, ray.spots);
  return {
    today: ray,
    edge: (time, spots) => ray.edge(time, ray.mixOf(spots)),
    error(time, spots, ratio) {
      // Off its ray a projection follows one direction of the mix, and the edge may move as fast as the shares do in any other.
      const away = portfolios.isExact ? 0 : Math.sqrt(squaredDistance(own, siteOf(portfolios, spots)));
      return ray.error(time, ratio, ray.mixOf(spots)) + away;
    },
    smoothAround(time, spots) {
      const mix = ray.mixOf(spots);
      return ray.historiesAt(time).map((history) => {
        const [, slope, bend] = history.smoothAt(time, mix);
        const value = Math.log(ray.edge(time, mix)[0]);
        return (other) => {
          const move = ray.mixOf(other) - mix;
          return value + move * (slope + (move * bend) / 2);
        };
      });
    },
    timeSlopes: (time, spots) => ray.timeSlopes(time, ray.mixOf(spots)),
  };
}

class KrigedRays implements Surface {
  readonly today: Ray;
  private readonly portfolios: Portfolios;
  private readonly rays: readonly Ray[];
  private readonly sites: number[][];
  private readonly kriging: Kriging;
  private readonly slices = new Map<number, Interpolant[]>();

  constructor(portfolios: Portfolios, rays: readonly Ray[]) {
    [this.today] = rays;
    this.portfolios = portfolios;
    this.rays = rays;
    this.sites = rays.map(({ spots }) => siteOf(portfolios, spots));
    this.kriging = new Kriging(this.sites);
  }

  edge(time: number, spots: ArrayLike<number>): Edge {
    const [near, far] = this.slice(time);
    if (near.scale === 0 && near.coefficients[this.rays.length] === 0) return [0, 0];
    const basis = this.kriging.basisAt(siteOf(this.portfolios, spots));
    return [Math.max(dot(near.coefficients, basis), 0), Math.max(dot(far.coefficients, basis), 0)];
  }

  /** The kriging's relative standard error. */
  gap(time: number, spots: ArrayLike<number>, side = 0): number {
    const basis = this.kriging.basisAt(siteOf(this.portfolios, spots));
    const interpolant = this.slice(time)[side];
    return this.kriging.standardError(interpolant, basis) / Math.max(dot(interpolant.coefficients, basis), 0) || 0;
  }

  error(time: number, spots: ArrayLike<number>, ratio: number): number {
    const [near, far] = this.edge(time, spots);
    return this.nearestRay(spots).error(time, ratio) + 2 * this.gap(time, spots, ratio * ratio < near * far ? 1 : 0);
  }

  smoothAround(time: number): ((own: Spots) => number)[] {
    const logs = this.rays.map((ray) => Math.log(ray.edge(time)[0]));
    return SMOOTHINGS.map((smoothing) => {
      const kriging = new Kriging(this.sites, smoothing);
      const { coefficients } = kriging.through(logs);
      return (spots) => dot(coefficients, kriging.basisAt(siteOf(this.portfolios, spots)));
    });
  }

  timeSlopes(time: number, spots: Spots): number[] {
    return this.nearestRay(spots).timeSlopes(time);
  }

  private nearestRay(spots: ArrayLike<number>): Ray {
    const site = siteOf(this.portfolios, spots);
    const distances = this.sites.map((own) => squaredDistance(own, site));
    return this.rays[distances.indexOf(Math.min(...distances))];
  }

  private slice(time: number): Interpolant[] {
    let slice = this.slices.get(time);
    if (!slice) {
      const edges = this.rays.map((ray) => ray.edge(time));
      slice = [0, 1].map((side) => this.kriging.through(edges.map((edge) => edge[side])));
      this.slices.set(time, slice);
    }
    return slice;
  }
}

/** The first time at which today's ray has its edge near the strike, where the rays are compared. */
function tellingTime({ solve: { fine }, mix }: Ray): number {
  const times = [
    ...fine.steps.map(({ time }) => time),
    ...fine.choices.map(({ time }) => (fine.steps.length > 0 ? time - 1e-9 : time)),
  ];
  const ratios = times.map((time) => fine.at(time, mix)[0]);
  const highest = Math.max(...ratios);
  return Math.min(...times.filter((_, k) => ratios[k] >= highest / 2));
}

/** `today` is the ray through today's spots alone. */
export function surfaceFor(problem: Problem, today: Ray, anchors: readonly Spots[]): Surface {
  const portfolios = new Portfolios(problem);
  if (portfolios.isExact) {
    return oneSolve(
      portfolios,
      portfolios.hasMix && anchors.length > 0
        ? new Ray(problem, [today.spots, ...anchors], today.solve.firstEdge)
        : today,
    );
  }
  const rays = [today];
  const isNew = (spots: Spots): boolean =>
    rays.every((ray) => squaredDistance(siteOf(portfolios, ray.spots), siteOf(portfolios, spots)) > SAME_MIX ** 2);
  for (const spots of anchors) if (isNew(spots)) rays.push(new Ray(problem, [spots], today.solve.firstEdge));
  if (rays.length === 1) return oneSolve(portfolios, rays[0]);

  const { krigingError, mostRays } = BOUNDARY_SCHEMES[problem.accuracy];
  const time = tellingTime(rays[0]);
  const candidates = anchors.flatMap((a, k) => anchors.slice(0, k).map((b) => a.map((spot, i) => (spot + b[i]) / 2)));
  for (;;) {
    const surface = new KrigedRays(portfolios, [...rays]);
    const gaps = candidates.map((spots) => (isNew(spots) ? surface.gap(time, spots) : 0));
    const worst = Math.max(...gaps, 0);
    if (worst <= krigingError || rays.length >= Math.min(mostRays, RAY_WORK / today.spots.length)) return surface;
    rays.push(new Ray(problem, [candidates[gaps.indexOf(worst)]], today.solve.firstEdge));
  }
}
