/** The grid of mixes. Each of its nodes is a line: the ray along which the level changes and the shares do not. */
import { dot, largestMagnitude } from '../../math/matrix.ts';
import { Axis, interpolationWeights, STENCIL_WIDTH } from '../../math/stencils.ts';
import type { Layout, MixRange } from './layout.ts';

/** In deviations beyond the spread. The ends move out as the nodes multiply, so that refinement shows their effect. */
const END = { least: 4, perDoubling: 0.4 };
/** Answers are given up to this many deviations beyond the spread: further out the ends would be felt. */
const TRUSTED = 1.5;
/** Even a mix that cannot move has this much room, for the derivatives across it. */
const ROOM = 0.15;
/** The shares change over about this distance in the mix, however far it diffuses. */
const SHARE_SCALE = 1;

/** Nodes on either side of the centre at grid density 1, and the power of the grid density that multiplies them. */
const HALF = { coarsest: 4, power: 0.8 };
/** A mix that diffuses more than this many times as far as the level needs more nodes, up to a factor. */
const ANISOTROPY = { plain: 1.6, most: 2.5 };
/** A spread of this much doubles the nodes. */
const WIDE_SPREAD = 3;

function axisFor({ centre, spread, deviation, drift }: MixRange, levelDeviation: number, gridDensity: number): Axis {
  const anisotropy = Math.min(Math.max(deviation / (ANISOTROPY.plain * levelDeviation), 1), ANISOTROPY.most);
  const half = Math.round(HALF.coarsest * gridDensity ** HALF.power * (anisotropy + spread / WIDE_SPREAD));
  const beyond = (END.least + END.perDoubling * Math.log2(gridDensity)) * deviation + drift + 2 * ROOM;
  const core = spread + Math.min(beyond / 3, SHARE_SCALE);
  return new Axis({ centre, core, step: Math.asinh((spread + beyond) / core) / half, least: -half, most: half });
}

/** A stencil that keeps its lines as the point moves, and so is smooth enough to difference. */
export interface MixStencil {
  lines: number[];
  weights(shares: readonly number[]): number[];
}

export class MixGrid {
  readonly ranges: MixRange[];
  readonly axes: Axis[];
  readonly strides: number[];
  /** By line. */
  readonly shares: number[][];
  private covered?: boolean[];

  constructor({ mix, deviation }: Layout, gridDensity: number) {
    this.ranges = mix;
    this.axes = mix.map((range) => axisFor(range, deviation, gridDensity));
    const linesIn = (axes: Axis[]): number => axes.reduce((count, { nodes }) => count * nodes.length, 1);
    this.strides = mix.map((_, k) => linesIn(this.axes.slice(0, k)));
    this.shares = Array.from({ length: linesIn(this.axes) }, (_, line) => {
      const place = this.axes.map((axis, k) => axis.nodes[this.nodeOf(line, k)]);
      const logRatios = mix.map((_, j) => mix.reduce((sum, { direction }, k) => sum + place[k] * direction[j + 1], 0));
      const amounts = [1, ...logRatios.map(Math.exp)];
      const level = amounts.reduce((sum, amount) => sum + amount);
      return amounts.map((amount) => amount / level);
    });
  }

  nodeOf(line: number, axis: number): number {
    return Math.floor(line / this.strides[axis]) % this.axes[axis].nodes.length;
  }

  mixOf(shares: readonly number[]): number[] {
    const logs = shares.map(Math.log);
    return this.ranges.map(({ direction }) => dot(direction, logs));
  }

  covers(shares: readonly number[]): boolean {
    return this.mixOf(shares).every((mix, k) => {
      const { centre, spread, deviation } = this.ranges[k];
      return Math.abs(mix - centre) <= spread + TRUSTED * deviation + ROOM;
    });
  }

  /** The largest magnitude on the lines that answer questions. */
  largestCovered(values: Float64Array): number {
    this.covered ??= this.shares.map((shares) => this.covers(shares));
    const { covered } = this;
    return largestMagnitude(values.filter((_, line) => covered[line]));
  }

  /** The first derivatives by the mix, `[axis][line]`, of a value given on each line. */
  slopes(values: Float64Array): Float64Array[] {
    return this.axes.map((axis, k) => axis.differentiate(1, values, this.strides[k], values.slice()));
  }

  /** The second derivatives, `[axis][axis][line]`. */
  curvatures(values: Float64Array): Float64Array[][] {
    return this.slopes(values).map((slope, k) =>
      this.slopes(slope).with(k, this.axes[k].differentiate(2, values, this.strides[k], values.slice())),
    );
  }

  /** The combination of the log spots that moves ℓ − b on a line, given the boundary's slopes. */
  normal(line: number, slopes: readonly Float64Array[]): number[] {
    return this.shares[line].map((share, i) =>
      this.ranges.reduce((rest, { direction }, k) => rest - slopes[k][line] * direction[i], share),
    );
  }

  stencilAt(around: readonly number[]): MixStencil {
    const stencils = this.mixOf(around).map((mix, k) => this.axes[k].near(mix));
    const own = new Float64Array(STENCIL_WIDTH);
    return {
      lines: stencils.reduce(
        (lines, { first, nodes }, k) => nodes.flatMap((_, j) => lines.map((at) => at + (first + j) * this.strides[k])),
        [0],
      ),
      weights: (shares) =>
        this.mixOf(shares).reduce(
          (weights, mix, k) => {
            interpolationWeights(stencils[k], mix, own);
            return stencils[k].nodes.flatMap((_, j) => weights.map((weight) => weight * own[j]));
          },
          [1],
        ),
    };
  }
}

export function interpolate(mixStencil: MixStencil, values: Float64Array, shares: readonly number[]): number {
  return mixStencil.weights(shares).reduce((sum, weight, k) => sum + weight * values[mixStencil.lines[k]], 0);
}
