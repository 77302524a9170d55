/** Sets the kernel up for a run of paths of the true model, and steps it from node to node. */
import { factorCholesky } from '../../math/cholesky.ts';
import { dot } from '../../math/matrix.ts';
import { normalQuantile } from '../../math/normal.ts';
import { once } from '../../math/once.ts';
import { Random } from '../../math/random.ts';
import { BITS, sobolAxis } from '../../math/sobol.ts';
import { spotsOf } from '../../models/model.ts';
import { floats, integers, kernel, makeRoom } from './kernel.ts';
import { Motion } from './motion.ts';
import type { PathNode } from './nodes.ts';
import type { Portfolios } from './portfolios.ts';

/** One asset's path again, from a start moved by `logSpot` or at a volatility moved by `vol`. */
export interface PathBump {
  asset: number;
  logSpot: number;
  vol: number;
}

/** One bump and −1, or two bumps of different assets. */
export type Scenario = readonly [number, number];

export interface Run {
  /** The first is where the paths start. */
  nodes: readonly PathNode[];
  /** A power of 2, up to 16. */
  batches: number;
  /** In all: a power of 2, and at least a strip. */
  paths: number;
  /** Names its random numbers. */
  stream: number[];
  bumps?: readonly PathBump[];
  /** The paths without any bump come before these. */
  scenarios?: readonly Scenario[];
  /** How many sums it keeps of each asset's vega and then each pair's correlation risk: none, the first, or both. */
  risks?: number;
  fieldFloats?: number;
}

/** As in kernels/assembly/projection/paths.ts. */
export const STRIP = 64;
const POOL = 4096;
const SKELETON = 8;
const SOBOL_BITS = 16;
const SOBOL_DIMENSIONS = 96;
const STREAM = 0x9a;
/** Keeps the bridge's arithmetic finite between events that rounding puts at one time. */
const SHORTEST_STEP = 1e-14;

/** Evenly spaced quantiles of the normal law, scaled to a variance of exactly 1 and shuffled. */
export const normalPool = once(() => {
  const random = new Random(STREAM);
  const quantiles = Array.from({ length: POOL }, (_, k) => normalQuantile((k + 0.5) / POOL));
  const deviation = Math.sqrt(dot(quantiles, quantiles) / POOL);
  const shuffled = quantiles.map((x) => ({ x, key: random.uniform() })).sort((a, b) => a.key - b.key);
  return Float32Array.from([...shuffled, ...shuffled.slice(0, STRIP)], ({ x }) => x / deviation);
});

/**
 * Each asset's loadings on independent factors. The first two drive ln z and ξ, which is where Sobol points help most
 * and where the fit's starts are scattered.
 */
function loadingsOf(portfolios: Portfolios): number[][] {
  const { model } = portfolios.problem;
  const { level, mix } = portfolios.loadingsAt(spotsOf(model));
  const leaders = [level, mix].map((own) => own.map((loading, i) => loading * portfolios.typicals[i].deviation));
  const crossed = leaders.map((leader) => model.correlation.map((row) => dot(row, leader)));
  const rows = [
    ...crossed.map((own) => [...leaders.map((leader) => dot(own, leader)), ...own]),
    ...model.correlation.map((row, i) => [crossed[0][i], crossed[1][i], ...row]),
  ];
  const size = rows.length;
  const lower = Float64Array.from(rows.flat());
  factorCholesky(lower, size);
  const factors = [...rows.keys()].filter((k) => k < 2 || lower[k * size + k] > 0);
  return model.assets.map((_, i) => factors.map((k) => (k <= i + 2 ? lower[(i + 2) * size + k] : 0)));
}

/** The skeleton's slots in the order of bisection, each with the slots beside it that are drawn earlier. */
function bisection(count: number): [slot: number, left: number, right: number][] {
  const order: [number, number, number][] = [[count - 1, -1, -1]];
  const gaps = [[-1, count - 1]];
  for (const [left, right] of gaps) {
    if (right - left < 2) continue;
    const slot = (left + right) >> 1;
    order.push([slot, left, right]);
    gaps.push([left, slot], [slot, right]);
  }
  return order;
}

/** The nodes nearest to even fractions of the run, each once. */
function skeletonOf(clock: readonly number[]): number[] {
  const end = clock[clock.length - 1];
  const targets = Array.from({ length: SKELETON }, (_, k) => (end * (k + 1)) / SKELETON);
  return [...new Set(targets.map((target) => clock.findIndex((time) => time >= target * (1 - 1e-12))))];
}

export class Paths {
  readonly portfolios: Portfolios;
  /** By asset, then factor. */
  readonly loadings: number[][];
  private readonly motion: Motion;
  private readonly constants: Record<'amounts' | 'loadings' | 'pool', Float32Array>;
  /** The whole matrix, and its lower triangle doubled off the diagonal. */
  private readonly correlations: Record<'whole' | 'folded', Float32Array>;

  constructor(portfolios: Portfolios, anchors: readonly (readonly number[])[], tableLength: number, fraction = 1) {
    const { inP, inQ, problem } = portfolios;
    this.portfolios = portfolios;
    this.loadings = loadingsOf(portfolios);
    this.motion = new Motion(portfolios, anchors, tableLength, fraction);
    this.constants = {
      amounts: Float32Array.from(problem.model.assets.flatMap(({ spot }, i) => [inP[i] * spot, inQ[i] * spot])),
      loadings: Float32Array.from(this.loadings.flat()),
      pool: normalPool(),
    };
    const whole = Float32Array.from(problem.model.correlation.flat());
    const folded = whole.map((own, k) => own * (1 + Math.sign(Math.floor(k / inP.length) - (k % inP.length))));
    this.correlations = { whole, folded };
  }

  /** Lays the run out. The caller then sets the starts, and calls `follow`. */
  load({ paths, bumps = [], scenarios = [], risks = 0, fieldFloats = 0 }: Run): void {
    const { loadings, motion, portfolios } = this;
    const run = kernel();
    const [size, factors] = [loadings.length, loadings[0].length];
    run.layOutPaths(
      size,
      factors,
      bumps.length,
      1 + scenarios.length,
      risks,
      paths / STRIP,
      motion.tableLength,
      fieldFloats,
    );
    makeRoom();
    run.clearPaths();
    for (const name of ['amounts', 'loadings', 'pool'] as const) {
      floats(name, this.constants[name].length).set(this.constants[name]);
    }
    floats('correlations', size * size).set(this.correlations[bumps.length + risks > 0 ? 'whole' : 'folded']);
    floats('bumps', 2 * bumps.length).set(bumps.flatMap(({ asset, vol }) => [asset, vol]));
    integers('scenarios', 2 + 2 * scenarios.length).set(scenarios.flat(), 2);
    floats('axes', 1)[0] = portfolios.cash;
    run.setLookup(portfolios.isSpread, 0);
  }

  /** Calls `visit` at each node, once the kernel is ready to take the paths through it. */
  follow({ nodes, batches, stream }: Run, visit: (index: number) => void): void {
    const run = kernel();
    const durations = nodes.map(({ time }, k) => Math.max((nodes.at(k + 1)?.time ?? time) - time, SHORTEST_STEP));
    const clock = [0];
    for (const duration of durations.slice(0, -1)) clock.push(clock[clock.length - 1] + duration);
    const skeleton = skeletonOf(clock);
    run.seed(new Random(this.portfolios.problem.seed, STREAM, ...stream).word());
    this.drawSkeleton(
      batches,
      skeleton.map((index) => clock[index]),
    );
    nodes.forEach((node, k) => {
      const slot = skeleton.findIndex((index) => index > k);
      const left = slot < 0 ? 0 : clock[skeleton[slot]] - clock[k];
      run.setBridge(Math.max(slot, 0), durations[k], Math.max(left, durations[k]));
      const motion = this.motion.at(k > 0 ? nodes[k - 1] : undefined, node, durations[k]);
      floats('motion', motion.length).set(motion);
      visit(k);
    });
  }

  /** Sobol dimensions go first to the coarsest times of the leading factors. */
  private drawSkeleton(batches: number, times: number[]): void {
    const factors = this.loadings[0].length;
    const order = bisection(times.length);
    const draws = order.flatMap(([slot], rank) =>
      Array.from({ length: factors }, (_, factor) => ({
        at: slot * factors + factor,
        rank: (rank + 1) * (factor + 1),
      })),
    );
    const directions = integers('directions', SOBOL_BITS * SKELETON * factors).fill(0);
    for (const [dimension, { at }] of draws
      .sort((a, b) => a.rank - b.rank)
      .slice(0, SOBOL_DIMENSIONS)
      .entries()) {
      const numbers = sobolAxis(dimension);
      for (let bit = 0; bit < SOBOL_BITS; bit++) directions[SOBOL_BITS * at + bit] = numbers[bit] << (32 - BITS);
    }
    for (const [slot, left, right] of order) {
      const since = times[slot] - (left < 0 ? 0 : times[left]);
      const fraction = right < 0 ? 0 : since / (since + times[right] - times[slot]);
      kernel().drawSkeleton(batches, slot, left, right, fraction, Math.sqrt(since * (1 - fraction)));
    }
  }
}
