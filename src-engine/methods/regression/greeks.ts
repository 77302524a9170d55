/**
 * The Greeks of today's continuation value, on common random numbers, with the policy held fixed.
 *
 * - Delta and gamma are those of spot-derivatives.ts.
 * - Correlation risk is ∂V/∂ρᵢⱼ = E ∫₀^τ D·σᵢσⱼSᵢSⱼΓᵢⱼ dt, with the gamma sampled at one random time of each path.
 * - Rho, and the sum of the vegas, are central differences of the hedged outcome. That sum is split over the assets by
 *   the pathwise vegas of the payoff less the hedge.
 * - Theta follows from the pricing equation.
 *
 * Some of the paths are also taken with bumps, exercise dates and time steps twice as far apart, which measures the bias.
 */
import type { Greeks } from '../../job/result.ts';
import { dot, zeroMatrix } from '../../math/matrix.ts';
import { Random } from '../../math/random.ts';
import type { Model } from '../../models/model.ts';
import { PathStepper } from '../../simulation/stepper.ts';
import { bumped } from '../bumps.ts';
import { noGreeks } from '../greeks.ts';
import {
  bumpFactor,
  PATHWISE_BUMP,
  pathwiseGradient,
  payoffSlopes,
  spotDerivatives,
  type Derivatives,
} from './spot-derivatives.ts';
import { localDeviations, forwardTerms, type ForwardTerms } from './features/forward-terms.ts';
import { combineGreeks, type GreekSample } from './greek-errors.ts';
import { nearEdge, type NearEdge } from './near-edge.ts';
import type { ExercisePolicy } from './policy.ts';
import { levelWeights } from './price.ts';
import { PathEvaluator } from './path-evaluator.ts';

/** The bumps of the volatilities and of the variance factor, as fractions of their size. */
const VOL_BUMP = 0.03;
const VARIANCE_BUMP = 0.15;
/** The rate's bump moves the forwards by at most this many deviations, and is itself at most the second figure. */
const RATE_BUMP_DEVIATIONS = 0.05;
const LARGEST_RATE_BUMP = 0.001;
const SMALLEST_BUMP = 1e-7;
const LEAST_PATHS = 10;
/** This fraction of the paths is taken twice. */
const COUPLED_FRACTION = 0.3;

/** Today's volatility of each asset, the variance factor aside. */
function localVols({ assets }: Model, spots: Float64Array): number[] {
  return assets.map(({ vol, skew }, i) => vol.at(0) * (skew?.(0, spots[i]) ?? 1));
}

class GreekSampler {
  /** Over the paths. */
  private readonly sums: Greeks;
  private vegaTotal = 0;
  paths = 0;
  private readonly evaluator: PathEvaluator;
  /** Follows level 0 alone. */
  private readonly finest: PathEvaluator;
  private readonly weights: number[];
  private readonly today: Float64Array;
  private readonly edge: NearEdge | undefined;
  private readonly perturbedStepper: PathStepper;
  private readonly byRate: () => number;
  private readonly byVol: () => number;
  private readonly steps: ForwardTerms[];
  /** By date, on the last path of `finest` from today. */
  private readonly shares: Float64Array[];
  private readonly states: Float64Array[];
  private readonly pathWeights: Float64Array;
  private drawn = 0;

  constructor(policy: ExercisePolicy) {
    const { stepper, features, problem } = policy;
    const { model, expiry } = problem;
    const { size, times } = stepper;
    this.weights = levelWeights(policy);
    this.evaluator = new PathEvaluator(policy, this.weights.length);
    this.finest = new PathEvaluator(policy, 1);
    this.today = stepper.today();
    this.edge = nearEdge(policy);
    this.perturbedStepper = new PathStepper(bumped(model, { of: 'vols' }, PATHWISE_BUMP), times, stepper);
    this.steps = times.slice(1).map((to, date) => forwardTerms(model, times[date], to));
    this.shares = times.map(() => new Float64Array(size));
    this.states = times.map(() => stepper.today());
    this.pathWeights = new Float64Array(times.length).fill(1);
    this.sums = noGreeks(size);
    features.read(0, this.today);
    const rateBump = Math.min((RATE_BUMP_DEVIATIONS * features.deviation) / expiry, LARGEST_RATE_BUMP);
    const vols = model.assets.map(({ vol }) => vol.integral(0, expiry) / expiry);
    const typicalVol = vols.reduce((sum, vol, i) => sum + vol * Math.abs(features.parts[i]), 0);
    this.byRate = this.difference(rateBump, 'rate');
    this.byVol = this.difference(VOL_BUMP * typicalVol, 'vols');
  }

  private difference(wanted: number, of: 'rate' | 'vols'): () => number {
    const { policy, stepper } = this.evaluator;
    const bump = bumpFactor(policy) * Math.max(wanted, SMALLEST_BUMP);
    const [up, down] = [bump, -bump].map(
      (shift) =>
        new PathEvaluator(
          policy,
          this.weights.length,
          new PathStepper(bumped(policy.problem.model, { of }, shift), stepper.times, stepper),
        ),
    );
    const outcome = (evaluator: PathEvaluator): number => dot(this.weights, evaluator.evaluate(0, this.today));
    return () => (outcome(up) - outcome(down)) / (2 * bump);
  }

  /** About how many steps have been taken: the paths in bumped markets take four for each five counted. */
  get work(): number {
    return 1.8 * this.evaluator.steps + this.finest.steps + this.drawn;
  }

  /** Without `drawing`, on the last path's random numbers. `random` picks the directions of the bumps. */
  addPath(random: Random, drawing?: Random): void {
    const { evaluator, sums, today, edge } = this;
    this.paths++;
    this.recordPath(drawing);
    const derivatives = spotDerivatives(evaluator, this.weights, 0, today, random, edge?.room);
    derivatives.gradient.forEach((entry, i) => (sums.delta[i] += entry / today[i]));
    const base = edge?.clear ?? today;
    const clear = edge ? spotDerivatives(evaluator, this.weights, 0, base, random) : derivatives;
    const hessian = zeroMatrix(evaluator.stepper.size);
    clear.addHessian(hessian, () => 1);
    clear.addHessian(sums.gamma, (i, j) => 1 / (base[i] * base[j]));
    const terms = spotTerms(evaluator.stepper.model, base, clear, hessian) + this.varianceTerms(base, clear.value);
    sums.theta -= (edge?.fraction ?? 1) * terms;
    sums.rho += this.byRate();
    this.vegaTotal += this.byVol();

    this.recordShares();
    this.addVegas();
    this.addCorrelationRisk(random);
  }

  means(): Greeks {
    const { sums, paths } = this;
    const missing = this.vegaTotal - sums.vega.reduce((sum, vega) => sum + vega, 0);
    const gross = sums.vega.reduce((sum, vega) => sum + Math.abs(vega), Number.MIN_VALUE);
    const vega = sums.vega.map((sum) => sum + missing * (Math.abs(sum) / gross));
    return combineGreeks([{ ...sums, vega }], ([sum]) => sum / paths);
  }

  /** Records today's path up to the expiry. */
  private recordPath(drawing?: Random): void {
    const { sampler, stepper } = this.evaluator.policy;
    const { states, pathWeights } = this;
    for (let date = 1; date < states.length; date++) {
      states[date].set(states[date - 1]);
      if (drawing) sampler.draw(date - 1, states[date], drawing);
      stepper.advance(date - 1, states[date]);
      pathWeights[date] = pathWeights[date - 1] * sampler.weights[date - 1];
      stepper.payDividends(date, states[date]);
    }
    this.drawn += states.length;
  }

  private recordShares(): void {
    const { finest } = this;
    finest.onStep = (date, state) => {
      finest.policy.shares(state, this.shares[date]);
    };
    finest.evaluate(0, this.today);
    finest.onStep = undefined;
  }

  /** Each asset's path depends on its own volatility alone, so one small bump of them all gives every derivative. */
  private addVegas(): void {
    const { finest, perturbedStepper, sums } = this;
    const { stepper, stop } = finest;
    const [state, perturbed] = [this.today.slice(), this.today.slice()];
    const drift = new Float64Array(stepper.size);
    for (let date = 0; date < stop; date++) {
      for (let i = 0; i < drift.length; i++) drift[i] = (perturbed[i] - state[i]) * stepper.growth[date][i];
      stepper.advance(date, state);
      perturbedStepper.advance(date, perturbed);
      for (let i = 0; i < drift.length; i++) {
        if (state[i] === 0 || perturbed[i] === 0) state[i] = perturbed[i] = 0;
        sums.vega[i] -=
          (stepper.discounts[date + 1] *
            this.pathWeights[date + 1] *
            this.shares[date][i] *
            (perturbed[i] - state[i] - drift[i])) /
          PATHWISE_BUMP;
      }
      if (date + 1 === stop && finest.beforeDrop) break;
      stepper.payDividends(date + 1, state);
      stepper.payDividends(date + 1, perturbed);
    }
    payoffSlopes(finest).forEach((slope, i) => (sums.vega[i] += (slope * (perturbed[i] - state[i])) / PATHWISE_BUMP));
  }

  private addCorrelationRisk(random: Random): void {
    const { finest, sums } = this;
    const { model, expiry } = finest.policy.problem;
    const time = expiry * random.uniform();
    const date = this.steps.findLastIndex((step) => step.time <= time);
    if (model.assets.length === 1 || date >= finest.stop) return;
    const deviations = new Float64Array(model.assets.length);
    localDeviations(model, this.steps[date], this.states[date], deviations);
    const stretch = (this.pathWeights[date] * expiry) / this.steps[date].duration;
    spotDerivatives(finest, [1], date, this.states[date], random).addHessian(sums.correlationRisk, (i, j) =>
      i === j ? 0 : stretch * deviations[i] * deviations[j],
    );
  }

  /** κ(θ − v)·Vᵥ + ½ξ²v·Vᵥᵥ + ξv·Σ ρᵢσᵢSᵢ·Vᵢᵥ, from two evaluations at higher variances, since v may be 0. */
  private varianceTerms(base: Float64Array, value: number): number {
    const { evaluator } = this;
    const { model } = evaluator.policy.problem;
    if (!model.variance) return 0;
    const { initial, mean, speed, volOfVol, correlation } = model.variance;
    const bump = bumpFactor(evaluator.policy) * VARIANCE_BUMP * Math.max(initial, mean / 4);
    const shifts = initial > bump ? [bump, -bump] : [bump, 2 * bump];
    const [first, second] = shifts.map((shift) => {
      const start = base.with(-1, initial + shift);
      const secant = (dot(this.weights, evaluator.evaluate(0, start)) - value) / shift;
      return { secant, gradient: pathwiseGradient(evaluator, 0, start, base) };
    });
    const span = shifts[0] - shifts[1];
    const halfCurvature = (first.secant - second.secant) / span;
    const slope = first.secant - halfCurvature * bump;
    const cross = localVols(model, base).reduce(
      (sum, vol, i) => sum + (correlation[i] * vol * (first.gradient[i] - second.gradient[i])) / span,
      0,
    );
    return speed * (mean - initial) * slope + volOfVol * initial * (volOfVol * halfCurvature + cross);
  }
}

/** The terms of the pricing equation in the value and in its derivatives by relative moves of the spots. */
function spotTerms(model: Model, spots: Float64Array, { value, gradient }: Derivatives, hessian: number[][]): number {
  const rate = model.rate.at(0);
  const vols = localVols(model, spots);
  let sum = -rate * value;
  model.assets.forEach((asset, i) => {
    const covariances = vols.map((vol, j) => vol * vols[i] * model.correlation[i][j] * (model.variance?.initial ?? 1));
    sum += (rate - asset.yield.at(0)) * gradient[i] + 0.5 * dot(covariances, hessian[i]);
  });
  return sum;
}

/** The Greeks from as many paths as `steps` steps allow. */
export function sampleGreeks(policy: ExercisePolicy, steps: number, random: Random): GreekSample {
  const [fine, coarse] = [policy, policy.coarsened()].map((own) => new GreekSampler(own));
  const wants = (fraction: number): boolean => fine.work < fraction * steps || fine.paths < fraction * LEAST_PATHS;
  while (wants(COUPLED_FRACTION)) {
    const seed = random.word();
    fine.addPath(new Random(seed), random);
    coarse.addPath(new Random(seed));
  }
  const change = combineGreeks([fine.means(), coarse.means()], ([own, other]) => own - other);
  while (wants(1)) fine.addPath(random, random);
  return { greeks: fine.means(), change };
}
