/** One-dimensional Gauss rules, from the three-term recurrence of their orthogonal polynomials. */
import { symmetricEigen } from './matrix.ts';

export interface Rule {
  nodes: readonly number[];
  /** They sum to 1. */
  weights: readonly number[];
}

/** Golub and Welsch: the nodes are the eigenvalues of the recurrence's matrix. */
function gaussRule(count: number, coupling: (k: number) => number): Rule {
  const recurrence = Array.from({ length: count }, (_, i) =>
    Array.from({ length: count }, (_, j) => (Math.abs(i - j) === 1 ? coupling(Math.max(i, j)) : 0)),
  );
  const { values, vectors } = symmetricEigen(recurrence);
  return { nodes: values.toReversed(), weights: vectors.map((vector) => vector[0] ** 2).reverse() };
}

function remembered(build: (count: number) => Rule): (count: number) => Rule {
  const rules: (Rule | undefined)[] = [];
  return (count) => (rules[count] ??= build(count));
}

/** For the uniform weight on [0, 1]. */
export const gaussLegendre = remembered((count) => {
  const { nodes, weights } = gaussRule(count, (k) => k / Math.sqrt(4 * k * k - 1));
  return { nodes: nodes.map((node) => (1 + node) / 2), weights };
});

/** For the standard normal density. */
export const gaussHermite = remembered((count) => gaussRule(count, Math.sqrt));

/** Equal steps under the standard normal density: better than Gauss–Hermite for a function with a steep front. */
export function normalTrapezoid(step: number, reach: number): Rule {
  const half = Math.ceil(reach / step);
  const nodes = Array.from({ length: 2 * half + 1 }, (_, i) => (i - half) * step);
  const heights = nodes.map((node) => Math.exp(-0.5 * node * node));
  const total = heights.reduce((sum, height) => sum + height);
  return { nodes, weights: heights.map((height) => height / total) };
}
