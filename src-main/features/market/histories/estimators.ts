/** Three estimates of the covariance of returns. `returns[i][k]` is asset i's return on day k, oldest first. */
import { sum } from '../../../common/numbers.ts';

/** RiskMetrics' figure for daily returns. */
export const DEFAULT_DECAY = 0.94;

type Table = number[][];

const dot = (a: number[], b: number[]): number => a.reduce((total, value, k) => total + value * b[k], 0);
const products = (rows: Table, divisor: number): Table => rows.map((a) => rows.map((b) => dot(a, b) / divisor));

function centred(values: number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}

/** An asset that never moves has no correlation with the others. */
export function correlationOf(covariance: Table): Table {
  const sizes = covariance.map((row, i) => Math.sqrt(row[i]));
  return covariance.map((row, i) =>
    row.map((entry, j) => {
      if (i === j || sizes[i] * sizes[j] === 0) return Number(i === j);
      return Math.max(-1, Math.min(1, entry / (sizes[i] * sizes[j])));
    }),
  );
}

export function sampleCovariance(returns: Table): Table {
  return products(returns.map(centred), returns[0].length - 1);
}

/** Σ wₖ rᵢₖ rⱼₖ about a mean of zero, where each weight is `decay` times the next day's and they add up to 1. */
export function weightedCovariance(returns: Table, decay: number): Table {
  const weights = returns[0].map((_, k, { length }) => decay ** (length - 1 - k));
  return products(
    returns.map((own) => own.map((value, k) => value * Math.sqrt(weights[k]))),
    sum(weights),
  );
}

/**
 * Ledoit and Wolf (2004), "Honey, I shrunk the sample covariance matrix": δF + (1 − δ)S, where the target F has the
 * sample's variances and one correlation r̄, the mean of the sample's. With y the centred returns over T days,
 *   δ = (π − ρ) / (γT), held within 0 and 1,    γ = Σ (fᵢⱼ − sᵢⱼ)²,    π = Σ var(yᵢyⱼ),
 *   ρ = Σ var(yᵢ²) + r̄ Σ over i ≠ j of √(sⱼⱼ / sᵢᵢ) cov(yᵢ², yᵢyⱼ).
 * The terms with i = j cancel in π − ρ.
 */
export function shrunkCovariance(returns: Table): { covariance: Table; shrinkage: number } {
  const days = returns[0].length;
  const y = returns.map(centred);
  const [squares, cubes] = [2, 3].map((power) => y.map((own) => own.map((value) => value ** power)));
  const s = products(y, days);
  const r = correlationOf(s);
  const moving = [...s.keys()].filter((i) => s[i][i] > 0);
  const overPairs = (term: (i: number, j: number) => number): number =>
    sum(moving.map((i) => sum(moving.map((j) => (i === j ? 0 : term(i, j))))));
  const mean = overPairs((i, j) => r[i][j]) / Math.max(1, moving.length * (moving.length - 1));
  const target = (i: number, j: number): number => (i === j ? s[i][i] : mean * Math.sqrt(s[i][i] * s[j][j]));
  const pi = overPairs((i, j) => dot(squares[i], squares[j]) / days - s[i][j] ** 2);
  const rho =
    mean * overPairs((i, j) => Math.sqrt(s[j][j] / s[i][i]) * (dot(cubes[i], y[j]) / days - s[i][i] * s[i][j]));
  const gamma = overPairs((i, j) => (target(i, j) - s[i][j]) ** 2);
  // One pair is its own mean.
  const shrinkage = moving.length > 2 && gamma > 0 ? Math.max(0, Math.min(1, (pi - rho) / (gamma * days))) : 0;
  const unbiased = days / (days - 1);
  const covariance = s.map((row, i) => row.map((entry, j) => unbiased * (entry + shrinkage * (target(i, j) - entry))));
  return { covariance, shrinkage };
}
