/**
 * Features of a linear payoff (R − P)⁺, where R sums the legs received and P those paid, the strike among them.
 * With bᵢ a leg's signed share of its own side and C the covariance up to expiry, ln(R/P) has about the variance
 * v = bᵀCb, and leg i's own measure shifts it by (Cb)ᵢ. The European value is then Margrabe's.
 */
import type { Problem } from '../../../job/problem.ts';
import { Correlator } from '../../../simulation/correlator.ts';
import { ExchangeOption } from './exchange-option.ts';
import { Features, TINY } from './features.ts';
import { forwardTerms, localDeviations, type ForwardTerms } from './forward-terms.ts';

const VALUE_COUNT = 9;
const EXPOSURE_COUNT = 6;

export class BasketFeatures extends Features {
  readonly ray: Float64Array;
  readonly parts: Float64Array;
  readonly curvatureCount: number;

  private readonly problem: Problem;
  private readonly termsByDate: ForwardTerms[];
  private readonly correlator: Correlator;
  private readonly exchange = new ExchangeOption();
  /** Signed so that a received leg is positive. */
  private readonly weights: Float64Array;
  private readonly forwards: Float64Array;
  private readonly deviations: Float64Array;
  /** bᵢ times the asset's deviation, and those after multiplying by the correlation matrix. */
  private readonly loadings: Float64Array;
  private readonly correlated: Float64Array;
  /** Where the option has its gamma, from 0 to about 0.2. */
  private density = 0;

  constructor(problem: Problem, times: readonly number[]) {
    super(problem.model, VALUE_COUNT, EXPOSURE_COUNT);
    const { payoff, model, expiry } = problem;
    const vector = (): Float64Array => new Float64Array(model.assets.length);
    this.problem = problem;
    this.termsByDate = times.map((time) => forwardTerms(model, time, expiry));
    this.correlator = new Correlator(model.correlation);
    this.weights = Float64Array.from(payoff.weights, (weight) => payoff.sign * weight);
    this.ray = this.weights.map(Math.sign);
    this.curvatureCount = model.variance ? 7 : 3;
    this.parts = vector();
    this.forwards = vector();
    this.deviations = vector();
    this.loadings = vector();
    this.correlated = vector();
  }

  read(date: number, state: Float64Array): void {
    const { weights, forwards, values, exchange } = this;
    const { payoff, model, notional } = this.problem;
    const terms = this.termsByDate[date];
    const cash = -payoff.sign * payoff.strike;
    let gain = cash;
    let gross = TINY * notional;
    let received = Math.max(cash * terms.discount, 0);
    let paid = Math.max(-cash * terms.discount, 0);
    for (let i = 0; i < weights.length; i++) {
      gain += weights[i] * state[i];
      gross += Math.abs(weights[i]) * state[i];
      forwards[i] = weights[i] * Math.max(state[i] * terms.yieldDiscounts[i] - terms.dividendValues[i], 0);
      if (weights[i] > 0) received += forwards[i];
      else paid -= forwards[i];
    }
    const scale = (this.scale = gross + Math.abs(cash));
    localDeviations(model, terms, state, this.deviations);
    this.measureRisk(received, paid);
    exchange.set(received, paid, this.deviation);
    this.european = exchange.value / scale;
    this.density = exchange.vega / scale;
    this.moneyness = gain / scale / this.deviation;
    values[0] = 1;
    values[1] = gain / scale;
    values[2] = this.european;
    values[3] = Math.min(this.deviation, 2);
    values[4] = (received - paid - gain) / scale;
    values[5] = this.density * this.deviation;
    if (model.variance) values[VALUE_COUNT] = Math.sqrt(state[weights.length]);
    this.readLegs(terms, state, gross, received, paid);
  }

  private measureRisk(received: number, paid: number): void {
    const { forwards, deviations, loadings, correlated } = this;
    let total = 0;
    for (let i = 0; i < forwards.length; i++) {
      loadings[i] = forwards[i] === 0 ? 0 : (deviations[i] * forwards[i]) / (forwards[i] > 0 ? received : paid);
      total += deviations[i];
    }
    this.correlator.multiply(loadings, correlated);
    let variance = 0;
    for (let i = 0; i < forwards.length; i++) variance += loadings[i] * correlated[i];
    this.deviation = Math.sqrt(Math.max(variance, TINY * TINY));
    this.crossDeviation = total / forwards.length;
  }

  /** The hedges, and the features of the mix: its skewness, and how its yield and variance move with the level. */
  private readLegs(terms: ForwardTerms, state: Float64Array, gross: number, received: number, paid: number): void {
    const { weights, deviations, loadings, correlated, deviation, exchange, values, scale, exposures } = this;
    const [hedge, whole, receivedOnly, byShift, byYield, byRisk] = exposures;
    let receivedShift = 0;
    for (let i = 0; i < weights.length; i++) if (weights[i] > 0) receivedShift += loadings[i] * correlated[i];
    receivedShift /= deviation;
    values[6] = values[7] = values[8] = 0;
    for (let i = 0; i < weights.length; i++) {
      const isReceived = weights[i] > 0;
      const amount = (weights[i] * state[i]) / scale;
      const shift = (deviations[i] * correlated[i]) / deviation;
      const relativeShift = shift - receivedShift + (isReceived ? 0 : deviation);
      const slope = exchange.vega / ((isReceived ? received : paid) + TINY * scale);
      const chance = (isReceived ? exchange.receivedDelta : exchange.paidDelta) + slope * relativeShift;
      hedge[i] = this.forwards[i] === 0 ? 0 : amount * terms.yieldDiscounts[i] * Math.min(Math.max(chance, 0), 1);
      whole[i] = amount;
      receivedOnly[i] = isReceived ? amount : 0;
      byShift[i] = amount * relativeShift;
      byYield[i] = amount * (terms.yieldDiscounts[i] - 1);
      byRisk[i] = amount * values[3];
      this.parts[i] = (amount * scale) / gross;
      values[6] += amount * shift * shift;
      values[7] += byYield[i] * shift;
      values[8] += amount * deviations[i] * deviations[i];
    }
  }

  curvatures(shocks: Float64Array, out: Float64Array, offset: number): void {
    const { loadings, deviation } = this;
    const { variance } = this.problem.model;
    const size = deviation > TINY ? this.values[3] : 0;
    let shock = 0;
    for (let i = 0; i < loadings.length; i++) shock += (loadings[i] * shocks[i]) / deviation;
    out[offset] = size * (shock * shock - 1);
    out[offset + 1] = this.density * out[offset];
    out[offset + 2] = size * shock * (shock * shock - 3);
    if (!variance) return;
    const factor = shocks[loadings.length];
    let correlation = 0;
    for (let i = 0; i < loadings.length; i++) correlation += (loadings[i] * variance.correlation[i]) / deviation;
    out[offset + 3] = factor;
    out[offset + 4] = size * factor;
    out[offset + 5] = factor * factor - 1;
    out[offset + 6] = size * (factor * shock - correlation);
  }
}
