/**
 * An expectation of the representation under local volatility. It is differentiated path by path: a move θⱼ of asset
 * j's spot, volatility or the rate moves its log by Xⱼ(u) = ∂ ln yⱼ/∂θⱼ, known from the transport.
 */
import { dot } from '../../../math/matrix.ts';
import type { SolverContext } from '../problem/context.ts';
import type { Step } from '../problem/diffusion.ts';
import { EXERCISED } from '../quadrature/lines.ts';
import type { LineNodes } from '../quadrature/nodes.ts';
import type { BoundarySlice } from '../surface/surface.ts';
import type { Table } from '../wkb/table.ts';
import { overNormal, type Transport } from '../wkb/transport.ts';
import { CrossingTerms } from './crossing-terms.ts';
import type { Depth, Expectation, Sensitivities } from './expectation.ts';
import { LocalLines } from './local-lines.ts';

/** By asset: X for its log spot, its volatility and the rate, and the second derivative by the log spot. */
type Responses = Record<'spot' | 'vol' | 'rate' | 'spotTwice', Table>;

const SPOT_BUMP = 2e-3;
const PARAMETER_BUMP = 1e-5;
/** Differences of these expectations are taken, so a crossing is found more closely than elsewhere. */
const CROSSING_TOLERANCE = 1e-3;

export class LocalExpectation implements Expectation {
  value = 0;
  bend = 0;
  byCoefficients: Float64Array = new Float64Array(0);
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
  /** Each leg's expectation over the part of space that was asked for. */
  readonly parts: Float64Array;

  private readonly context: SolverContext;
  private readonly lines: LocalLines;
  private readonly terms: CrossingTerms;
  private readonly carry: Float64Array;
  private readonly vega: Float64Array;
  /** The move of an asset's log spot that does what one unit of its normal does. */
  private readonly perNormal: Float64Array;
  private rho = 0;
  private responses: Responses[] = [];
  private step: Step | null = null;

  constructor(context: SolverContext, transports: readonly Transport[], digits: number) {
    const { legs } = context;
    this.context = context;
    this.lines = new LocalLines(legs, transports, CROSSING_TOLERANCE, Math.round(digits) + 2);
    this.terms = new CrossingTerms(legs.count);
    this.gradient = new Float64Array(legs.count);
    this.hessian = new Float64Array(legs.count ** 2);
    this.parts = new Float64Array(legs.count);
    this.carry = this.lines.multiples;
    this.vega = new Float64Array(legs.assetCount);
    this.perNormal = new Float64Array(legs.assetCount);
  }

  /** With `exercised` false, `parts` and `value` are over the rest of space. */
  take(
    logs: Float64Array,
    step: Step,
    nodes: LineNodes,
    slice: BoundarySlice | null,
    yields: Float64Array | null,
    depth: Depth,
    exercised = true,
  ): this {
    const { lines, carry, parts } = this;
    const { count, assetCount, side } = this.context.legs;
    for (let j = 0; j < count; j++) carry[j] = -side[j] * (yields ? yields[j] : 1);
    parts.fill(0);
    lines.cross(logs, step, nodes, slice, EXERCISED, depth === 'boundary' ? 'both' : 'record');
    this.bend = lines.bend;
    if (depth === 'boundary') this.byCoefficients = lines.netResponses();
    if (depth === 'spots') this.startDerivatives(step, nodes);
    const { nodeValues, nodeWeights, strikeValue } = lines;
    for (let line = 0, at = 0; line < nodes.lineCount; line++) {
      const lineWeight = nodes.weight(line);
      lines.nextLine();
      lines.weigh(exercised);
      if (depth === 'spots') this.addInterior(at, lineWeight);
      for (const nodeWeight of nodeWeights) {
        for (let j = 0; j < assetCount; j++) parts[j] += lineWeight * nodeWeight * nodeValues[at++];
        parts[assetCount] += lineWeight * nodeWeight * strikeValue;
      }
      for (let c = 0; depth === 'spots' && c < lines.crossingCount; c++) {
        lines.visit(nodes, step, line, lines.position(c));
        this.addCrossing(nodes, line, lineWeight * lines.orientation(c), lines.position(c), slice);
      }
    }
    this.value = dot(carry, parts);
    if (depth === 'spots') this.finishDerivatives(step, yields !== null);
    return this;
  }

  addParameterRisk(sum: Sensitivities, weight: number): void {
    const { hessian, perNormal, step } = this;
    const { legs, problem, proxy } = this.context;
    const { count, assetCount } = legs;
    if (!step) return;
    sum.rho += weight * this.rho;
    const [from, to] = [step.from, step.from + step.elapsed];
    const steady = proxy.assets.every(({ vol }) => vol.knots.length === 0) || problem.model.assets.length === 1;
    for (let i = 0; i < assetCount; i++) {
      sum.vega[i] += weight * this.vega[i];
      for (let j = 0; j < i; j++) {
        const { covariance } = step.factors;
        const [first, second] = [proxy.assets[i].vol, proxy.assets[j].vol];
        const overlap = steady
          ? 1
          : first.times(second).integral(from, to) / step.elapsed / Math.sqrt(covariance[i][i] * covariance[j][j]) || 0;
        const risk = weight * overlap * hessian[i * count + j] * perNormal[i] * perNormal[j];
        sum.correlationRisk[i * assetCount + j] += risk;
        sum.correlationRisk[j * assetCount + i] += risk;
      }
    }
  }

  private startDerivatives(step: Step, nodes: LineNodes): void {
    const { lines } = this;
    const { assetCount } = this.context.legs;
    this.step = step;
    this.rho = 0;
    for (const sums of [this.gradient, this.hessian, this.vega]) sums.fill(0);
    this.responses = lines.maps.map((map, j) => {
      const { values } = map;
      const [up, down] = [1, -1].map((sign) => lines.bumped(j, step, { logSpot: sign * SPOT_BUMP }));
      // The lines give each forward exactly, and must go on doing so: X has its true mean under the leg's own measure.
      const withMean = (response: Float64Array, mean: number): Table => {
        const table = overNormal(response);
        let [sum, total, at] = [0, 0, j];
        for (let line = 0; line < nodes.lineCount; line++) {
          for (const nodeWeight of lines.rule.weights) {
            const weight = nodes.weight(line) * nodeWeight * lines.nodeValues[at];
            sum += weight * table.at(lines.normals[at]);
            total += weight;
            at += assetCount;
          }
        }
        return overNormal(response.map((own) => own + mean - sum / total));
      };
      const by = (key: 'vol' | 'rate'): Table => {
        const bumped = lines.bumped(j, step, { [key]: PARAMETER_BUMP });
        const response = bumped.map((own, k) => (own - values[k]) / PARAMETER_BUMP);
        return withMean(response, 0);
      };
      const bySpot = up.map((own, k) => (own - down[k]) / (2 * SPOT_BUMP));
      const spot = withMean(bySpot, 1);
      this.perNormal[j] = (map.at(0), map.slope) / spot.at(0);
      const spotTwice = overNormal(up.map((own, k) => (own - 2 * values[k] + down[k]) / SPOT_BUMP ** 2));
      return { spot, spotTwice, vol: by('vol'), rate: by('rate') };
    });
  }

  private addInterior(first: number, lineWeight: number): void {
    const { nodeValues, nodeWeights, normals } = this.lines;
    const { count, assetCount } = this.context.legs;
    let at = first;
    for (const nodeWeight of nodeWeights) {
      for (let j = 0; j < assetCount; j++, at++) {
        const { spot, spotTwice, vol, rate } = this.responses[j];
        const amount = lineWeight * nodeWeight * this.carry[j] * nodeValues[at];
        const bySpot = spot.at(normals[at]);
        this.gradient[j] += amount * bySpot;
        this.hessian[j * count + j] += amount * (bySpot * bySpot + spotTwice.at(normals[at]));
        this.vega[j] += amount * vol.at(normals[at]);
        this.rho += amount * rate.at(normals[at]);
      }
    }
  }

  private addCrossing(
    nodes: LineNodes,
    line: number,
    weight: number,
    position: number,
    slice: BoundarySlice | null,
  ): void {
    const { lines, terms, responses } = this;
    const { assetCount } = this.context.legs;
    const normals = responses.map((_, j) => lines.normalAt(nodes, line, j, position));
    const path = {
      bySpot: new Float64Array(assetCount + 1),
      bySpotTwice: new Float64Array(assetCount + 1),
      bySpotAlong: new Float64Array(assetCount + 1),
      alongTwice: new Float64Array(assetCount + 1),
    };
    responses.forEach(({ spot, spotTwice }, j) => {
      path.bySpot[j] = spot.at(normals[j]);
      path.bySpotAlong[j] = spot.slope * lines.normalSlopes[j];
      path.bySpotTwice[j] = spotTwice.at(normals[j]);
      path.alongTwice[j] = lines.maps[j].curvature * lines.normalSlopes[j] ** 2;
    });
    terms.add(this, lines, weight, -weight * position, slice, path);
    responses.forEach(({ vol, rate }, j) => {
      this.vega[j] += terms.pull * terms.normal[j] * vol.at(normals[j]);
      this.rho += terms.pull * terms.normal[j] * rate.at(normals[j]);
    });
    this.rho -= terms.pull * terms.normal[assetCount] * (this.step?.elapsed ?? 0);
  }

  /** The strike's leg is discounted at the rate and earns it; its own gradient follows from homogeneity. */
  private finishDerivatives(step: Step, carries: boolean): void {
    const { assetCount: strike, side } = this.context.legs;
    this.rho -= this.parts[strike] * (step.elapsed * this.carry[strike] + (carries ? side[strike] : 0));
    this.gradient[strike] = this.value - this.gradient.subarray(0, strike).reduce((sum, entry) => sum + entry);
  }
}
