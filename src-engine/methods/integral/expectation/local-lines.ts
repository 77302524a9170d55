/**
 * Lines under local volatility. A leg is no longer an exponential of ξ, so it is projected on Hermite polynomials from
 * its values at a few fixed nodes, and ∫Heₖφ = −Heₖ₋₁φ gives its expectation on either side of a crossing.
 */
import { gaussHermite, type Rule } from '../../../math/gauss.ts';
import { normalCdf, normalDensity } from '../../../math/normal.ts';
import type { Step } from '../problem/diffusion.ts';
import type { Legs } from '../problem/legs.ts';
import { Lines } from '../quadrature/lines.ts';
import type { LineNodes } from '../quadrature/nodes.ts';
import type { Table } from '../wkb/table.ts';
import { overNormal, type Bump, type Transport } from '../wkb/transport.ts';

function hermitePolynomials(x: number, out: Float64Array): Float64Array {
  out[0] = 1;
  for (let k = 1; k < out.length; k++) out[k] = x * out[k - 1] - (k > 1 ? (k - 1) * out[k - 2] : 0);
  return out;
}

export class LocalLines extends Lines {
  readonly rule: Rule;
  /** By asset: its log return against its normal u, and du/dξ. */
  maps: Table[] = [];
  readonly normalSlopes: Float64Array;
  /** By line, node and asset: u, and the leg's value. */
  normals = new Float64Array(0);
  nodeValues = new Float64Array(0);
  /** Each node's weight in an expectation over the exercised, or the other, part of the line last weighed. */
  readonly nodeWeights: Float64Array;

  /** By leg: its log is this plus its log return. */
  private readonly base: Float64Array;
  private readonly transports: readonly Transport[];
  private readonly projections: Float64Array[];
  private readonly polynomials: Float64Array;
  private readonly perDeviation: Float64Array;
  private readonly logSpots: Float64Array;

  constructor(legs: Legs, transports: readonly Transport[], tolerance: number, nodeCount: number) {
    super(legs, tolerance);
    this.base = new Float64Array(legs.count);
    this.transports = transports;
    this.rule = gaussHermite(nodeCount);
    this.nodeWeights = new Float64Array(nodeCount);
    this.polynomials = new Float64Array(nodeCount);
    this.normalSlopes = new Float64Array(legs.assetCount);
    this.perDeviation = new Float64Array(legs.assetCount);
    this.logSpots = new Float64Array(legs.assetCount);
    this.projections = this.rule.nodes.map((node) => {
      let factorial = 1;
      return hermitePolynomials(node, new Float64Array(nodeCount)).map((value, k) => value / (factorial *= k || 1));
    });
  }

  /** The strike's leg fixes the scale of `logs`. */
  protected override lay(logs: Float64Array, step: Step, nodes: LineNodes): void {
    const { assetCount, size } = this.legs;
    const { nodes: positions, weights } = this.rule;
    const { lineCount } = nodes;
    const length = lineCount * positions.length * assetCount;
    if (this.normals.length < length)
      [this.normals, this.nodeValues] = [new Float64Array(length), new Float64Array(length)];
    const { normals, nodeValues, base } = this;
    base[assetCount] = logs[assetCount] + step.logGrowth[assetCount];
    this.maps = this.transports.map((transport, j) => {
      const perDeviation = (this.perDeviation[j] = 1 / Math.sqrt(step.factors.covariance[j][j] || Infinity));
      const slope = (this.normalSlopes[j] = nodes.frame.along[j] * perDeviation);
      this.logSpots[j] = logs[j] - logs[assetCount] + Math.log(size[assetCount] / size[j]);
      const map = overNormal(transport.logReturns(step, this.logSpots[j]));
      let total = 0;
      for (let line = 0, at = j; line < lineCount; line++) {
        for (let m = 0; m < positions.length; m++, at += assetCount) {
          normals[at] = nodes.offset(line, j) * perDeviation + slope * positions[m];
          nodeValues[at] = Math.exp(map.at(normals[at]));
          total += nodes.weight(line) * weights[m] * nodeValues[at];
        }
      }
      base[j] = logs[j] + step.logGrowth[j] - Math.log(total);
      const forward = Math.exp(base[j]);
      for (let at = j; at < length; at += assetCount) nodeValues[at] *= forward;
      return map;
    });
    this.loadCurves(nodes);
  }

  private loadCurves(nodes: LineNodes): void {
    const { kernel, maps } = this;
    const [{ first, step, values }] = maps;
    kernel.loadNodes(nodes, 2 * maps.length * values.length);
    maps.forEach((map, j) => {
      kernel.workspace.set(map.values, kernel.spareAt + 2 * j * values.length);
      kernel.workspace.set(map.rises, kernel.spareAt + (2 * j + 1) * values.length);
    });
    kernel.arrays.logForwards.set(this.base);
    kernel.arrays.perDeviation.set(this.perDeviation);
    kernel.run.setCurves(kernel.addressOf(kernel.spareAt), values.length, first, step);
  }

  get strikeValue(): number {
    return Math.exp(this.base[this.legs.assetCount]);
  }

  /** An asset's log returns over the step just laid, after a bump. */
  bumped(asset: number, step: Step, bump: Bump): Float64Array {
    return this.transports[asset].logReturns(step, this.logSpots[asset], bump);
  }

  normalAt(nodes: LineNodes, line: number, asset: number, position: number): number {
    return nodes.offset(line, asset) * this.perDeviation[asset] + this.normalSlopes[asset] * position;
  }

  /** Sets `nodeWeights` for the line last read. */
  weigh(exercised: boolean): void {
    const { nodeWeights, polynomials, projections } = this;
    const side = exercised ? -1 : 1;
    nodeWeights.fill(Number(exercised ? this.endsExercised : !this.startsExercised));
    for (let c = 0; c < this.crossingCount; c++) {
      const position = this.position(c);
      const [beyond, density] = [normalCdf(-side * position), side * normalDensity(position)];
      hermitePolynomials(position, polynomials);
      for (let m = 0; m < nodeWeights.length; m++) {
        let sum = 0;
        for (let k = 1; k < polynomials.length; k++) sum += projections[m][k] * polynomials[k - 1];
        nodeWeights[m] += this.orientation(c) * (beyond + density * sum);
      }
    }
    for (let m = 0; m < nodeWeights.length; m++) nodeWeights[m] *= this.rule.weights[m];
  }

  protected override moveTo(nodes: LineNodes, _step: Step, line: number, position: number): void {
    const { logs } = this.point;
    const { assetCount } = this.legs;
    for (let j = 0; j < assetCount; j++) {
      const map = this.maps[j];
      logs[j] = this.base[j] + map.at(this.normalAt(nodes, line, j, position));
      this.along[j] = map.slope * this.normalSlopes[j];
    }
    logs[assetCount] = this.base[assetCount];
  }
}
