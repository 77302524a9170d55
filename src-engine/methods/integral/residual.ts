/**
 * The Robin condition for lognormal legs, with its exact derivatives. Moving the start along the lines by the
 * direction d multiplies leg j by exp(dⱼ) and shifts every crossing alike, so for each leg and stage
 *
 *     (c + ′) E[yⱼ; not exercised] = (c + dⱼ) E[yⱼ; not exercised] + yⱼφ at the crossing / the lines' length,
 *
 * and a crossing that moves by δξ changes that by −yⱼφ·(c + ξ/length)·δξ.
 */
import type { Residual, Row, Start } from './equation.ts';
import type { Legs } from './legs.ts';
import { Lines, type Slice } from './lines.ts';
import type { Shape } from './surface/shape.ts';

const [GAINS, LOSSES] = [0, 1];

export class LognormalResidual implements Residual {
  private readonly legs: Legs;
  private readonly shape: Shape;
  private readonly lines: Lines;
  /** By leg, in the stage at hand: its multiple with its sign, E[yⱼ; not exercised], and yⱼφ at the crossings. */
  private readonly signed: Float64Array;
  private readonly kept: Float64Array;
  private readonly crossed: Float64Array;
  /** The gains and the losses, and their derivatives by ln f at the start. */
  private readonly sums = new Float64Array(2);
  private readonly localSums = new Float64Array(2);
  /** For each crossing of the boundary: its stage, its effect on the gains and the losses, and its coordinates. */
  private met = new Float64Array(1024);
  private metLength = 0;
  private guessAt = 0;

  constructor(legs: Legs, shape: Shape, crossingTolerance: number) {
    this.legs = legs;
    this.shape = shape;
    this.lines = new Lines(legs, crossingTolerance);
    this.signed = new Float64Array(legs.count);
    this.kept = new Float64Array(legs.count);
    this.crossed = new Float64Array(legs.count);
  }

  evaluate(start: Start, logBoundary: number, slices: readonly (Slice | null)[]): Row {
    const { sums, localSums } = this;
    const { basis, chart } = this.shape;
    const logs = start.point.logsAtRatio(logBoundary);
    sums.fill(0);
    localSums.fill(0);
    this.metLength = this.guessAt = 0;
    for (let k = 0; k < slices.length; k++) this.addStage(start, logs, k, slices[k]);
    const { met } = this;
    const [gains, losses] = sums;
    const kernel = new Float64Array(slices.length * basis.size);
    for (let at = 0; at < this.metLength; at += 3 + chart.dimension) {
      basis.moveTo(met, at + 3);
      basis.accumulate(met[at + 1] / gains - met[at + 2] / losses, kernel, met[at] * basis.size);
    }
    return {
      residual: Math.log(gains / losses),
      local: localSums[GAINS] / gains - localSums[LOSSES] / losses,
      kernel,
      losses,
    };
  }

  private addStage(start: Start, logs: Float64Array, k: number, slice: Slice | null): void {
    const { lines, signed, kept, crossed } = this;
    const { side, count } = this.legs;
    const { robin, guesses } = start;
    const { step, weights, blend } = start.stages[k];
    const bundle = start.bundles[k];
    const perLength = 1 / (step.scale * bundle.stretch);
    const hasRegion = slice !== null || blend === null;
    for (let j = 0; j < count; j++) {
      signed[j] = weights[j] * side[j];
      kept[j] = hasRegion ? 0 : Math.exp(logs[j] + step.logGrowth[j]);
      crossed[j] = 0;
    }
    if (hasRegion) lines.lay(logs, step, bundle, slice);
    for (let line = 0, guess = 0; hasRegion && line < bundle.weights.length; line++, this.guessAt++) {
      const lineWeight = bundle.weights[line];
      const last = guesses[this.guessAt];
      guess = guesses[this.guessAt] = lines.cross(line, Number.isNaN(last) ? guess : last);
      if (!lines.startsExercised) for (let j = 0; j < count; j++) kept[j] += lineWeight * lines.means[line * count + j];
      for (let c = 0; c < lines.crossingCount; c++) {
        const weight = lineWeight * lines.orientation(c);
        this.addCrossing(k, line, c, weight, (-weight * (robin + lines.crossings[c] * perLength)) / lines.slopes[c]);
      }
    }
    for (let j = 0; j < count; j++) {
      const term = Math.abs(signed[j]) * ((robin + start.direction.move[j]) * kept[j] + perLength * crossed[j]);
      this.sums[signed[j] > 0 ? GAINS : LOSSES] += term;
      if (side[j] > 0) this.localSums[signed[j] > 0 ? GAINS : LOSSES] += term;
    }
  }

  /** `response` is the change of a leg's term, per unit of its yⱼφ, when ln f rises at this crossing. */
  private addCrossing(stage: number, line: number, crossing: number, weight: number, response: number): void {
    const { lines, signed, kept, crossed } = this;
    const { densities } = lines;
    lines.visit(line, crossing);
    let gain = 0;
    let loss = 0;
    for (let j = 0; j < signed.length; j++) {
      kept[j] += weight * lines.partBeyond(line, crossing, j, 1);
      crossed[j] += weight * densities[j];
      if (signed[j] > 0) gain += response * signed[j] * densities[j];
      else loss -= response * signed[j] * densities[j];
    }
    this.localSums[GAINS] -= gain;
    this.localSums[LOSSES] -= loss;
    const coordinates = lines.locateOnChart()?.coordinates;
    if (!coordinates) return;
    const met = this.roomFor(this.metLength + 3 + coordinates.length);
    met[this.metLength++] = stage;
    met[this.metLength++] = gain;
    met[this.metLength++] = loss;
    for (const coordinate of coordinates) met[this.metLength++] = coordinate;
  }

  private roomFor(length: number): Float64Array {
    if (this.met.length < length) {
      const larger = new Float64Array(2 * length);
      larger.set(this.met);
      this.met = larger;
    }
    return this.met;
  }
}
