/**
 * The arithmetic of a hedge. Over one trading day the names' returns x have the covariance C, and a portfolio with cash
 * deltas d and cash gammas G makes d·x + ½ x'Gx. The two terms have the variances d'Cd and ½ tr (GC)².
 *
 * Options come first. Their amounts minimise the sum of squares of what is left of each gamma, cross-gamma and vega, each
 * taken as the profit from an ordinary move: one day's standard deviation of the spots, or one point of volatility.
 * Shares come next. With H the names that may be traded and U the others, the trades that minimise d'Cd are
 * −d_H − C_HH⁺ C_HU d_U: each tradable name is made flat, and then stands in for the others as in a regression.
 */
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { toDigits } from '../../../common/numbers.ts';
import type { HedgeChoices, RiskLeft } from './api.ts';

/** A blend of the options that moves the Greeks by less than this share of their size is within the Greeks' own errors. */
const OPTION_CUTOFF = 1e-3;
/** Names this near to perfectly correlated share a hedge, instead of trading hugely against each other. */
const SHARE_CUTOFF = 1e-6;
/** Few enough that three lots of 0.1 are 0.3. */
const DIGITS = 15;

/** By the place of each name. Delta and gamma are per unit of return, and vega per point. */
export interface Risk {
  delta: number[];
  gamma: number[][];
  vega: number[];
}

export interface HedgeProblem extends Pick<HedgeChoices, 'lotSize' | 'neutralise'> {
  spots: number[];
  /** Of one day's returns. */
  covariance: number[][];
  tradable: boolean[];
  portfolio: Risk;
  /** Of one contract of each. */
  options: Risk[];
}

type Deviations = Pick<RiskLeft, 'deltaDeviation' | 'gammaDeviation'>;

export interface HedgeSolution {
  exactContracts: number[];
  contracts: number[];
  exactShares: number[];
  shares: number[];
  before: Deviations;
  after: Deviations;
}

/** Halves go away from zero, so that a short book is hedged as the mirror of a long one. */
function rounded(amount: number, lot: number): number {
  return toDigits(Math.sign(amount) * Math.round(Math.abs(amount) / lot) * lot, DIGITS);
}

/** The x that makes Σ xₖ columnₖ + target least; of several, the one that uses the columns most evenly. */
function cancelling(columns: number[][], target: number[], cutoff: number): number[] {
  if (columns.length === 0 || target.length === 0) return columns.map(() => 0);
  const sizes = columns.map((column) => Matrix.rowVector(column).norm() || 1);
  const scaled = new Matrix(columns).divColumnVector(sizes).transpose();
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(scaled, {
    autoTranspose: true,
  });
  const along = Matrix.rowVector(target).mmul(leftSingularVectors).to1DArray();
  const amounts = along.map((part, k) => (diagonal[k] > cutoff * diagonal[0] ? -part / diagonal[k] : 0));
  return rightSingularVectors.mmul(Matrix.columnVector(amounts)).divColumnVector(sizes).to1DArray();
}

function optionAmounts({ covariance, neutralise, portfolio, options }: HedgeProblem): number[] {
  const moves = covariance.map((row, i) => Math.sqrt(row[i]));
  const profitsOf = ({ gamma, vega }: Risk): number[] => [
    ...(neutralise.includes('gamma')
      ? gamma.flatMap((row, i) => row.map((entry, j) => (entry * moves[i] * moves[j]) / 2))
      : []),
    ...(neutralise.includes('vega') ? vega : []),
  ];
  const columns = options.map(profitsOf);
  // What no option can change has no say in the answer.
  const reachable = (profits: number[]): number[] =>
    profits.filter((_, k) => columns.some((column) => column[k] !== 0));
  return cancelling(columns.map(reachable), reachable(profitsOf(portfolio)), OPTION_CUTOFF);
}

function withOptions({ portfolio, options }: HedgeProblem, contracts: number[]): Risk {
  const total = (of: (risk: Risk) => number): number =>
    options.reduce((sum, option, k) => sum + contracts[k] * of(option), of(portfolio));
  return {
    delta: portfolio.delta.map((_, i) => total(({ delta }) => delta[i])),
    gamma: portfolio.gamma.map((row, i) => row.map((_, j) => total(({ gamma }) => gamma[i][j]))),
    vega: portfolio.vega.map((_, i) => total(({ vega }) => vega[i])),
  };
}

function shareAmounts({ spots, covariance, tradable }: HedgeProblem, delta: number[]): number[] {
  const free = [...spots.keys()].filter((i) => tradable[i]);
  const untraded = free.map((i) =>
    delta.reduce((sum, cash, j) => sum + (tradable[j] ? 0 : covariance[i][j] * cash), 0),
  );
  const among = free.map((i) => free.map((j) => covariance[i][j]));
  const standIns = untraded.some((entry) => entry !== 0) ? cancelling(among, untraded, SHARE_CUTOFF) : untraded;
  return spots.map((spot, i) => (tradable[i] ? (standIns[free.indexOf(i)] - delta[i]) / spot : 0));
}

function deviationsOf({ delta, gamma }: Risk, covariance: number[][]): Deviations {
  if (delta.length === 0) return { deltaDeviation: 0, gammaDeviation: 0 };
  const spread = new Matrix(covariance);
  const cash = Matrix.columnVector(delta);
  const product = new Matrix(gamma).mmul(spread);
  return {
    deltaDeviation: Math.sqrt(Math.max(cash.dot(spread.mmul(cash)), 0)),
    gammaDeviation: Math.sqrt(Math.max(product.dot(product.transpose()) / 2, 0)),
  };
}

export function solveHedge(problem: HedgeProblem): HedgeSolution {
  const { spots, covariance, lotSize, portfolio } = problem;
  const exactContracts = optionAmounts(problem);
  const contracts = exactContracts.map((amount) => rounded(amount, 1));
  const hedged = withOptions(problem, contracts);
  const exactShares = shareAmounts(problem, hedged.delta);
  const shares = exactShares.map((amount) => rounded(amount, lotSize));
  const delta = hedged.delta.map((cash, i) => cash + shares[i] * spots[i]);
  const [before, after] = [portfolio, { ...hedged, delta }].map((risk) => deviationsOf(risk, covariance));
  return { exactContracts, contracts, exactShares, shares, before, after };
}
