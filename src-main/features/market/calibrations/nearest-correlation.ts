/**
 * The correlation matrix X nearest to a symmetric matrix A in the Frobenius norm, by Higham's (2002) method: project in
 * turn on the semi-definite matrices and on those with a unit diagonal, with Dykstra's correction. That correction is
 * diagonal, so a round is X = (A + diag y)₊ and y ← y + 1 − diag X, where ₊ sets negative eigenvalues to zero.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { correlationFault } from '../../../../src-engine/index.ts';
import type { NearestCorrelation } from './api.ts';

/** How far from 1 the diagonal may be when the rounds stop. The last step scales that away. */
const TOLERANCE = 1e-9;
const MOST_ROUNDS = 500;
/** A round takes the cube of the size. This much work is some seconds; stopping early gives a valid, near matrix. */
const MOST_WORK = 1e9;
/** A move that no screen shows. */
const NEGLIGIBLE_MOVE = 5e-7;

function semiDefinitePart(matrix: Matrix): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const root = eigenvectorMatrix.mulRowVector(realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0))));
  return root.mmul(root.transpose());
}

function project(target: Matrix): number[][] {
  const shifted = target.clone();
  let nearest = target;
  for (let round = 0; round < Math.min(MOST_ROUNDS, MOST_WORK / target.rows ** 3); round++) {
    nearest = semiDefinitePart(shifted);
    const shortfalls = nearest.diag().map((entry) => 1 - entry);
    if (shortfalls.every((shortfall) => Math.abs(shortfall) < TOLERANCE)) break;
    shifted.add(Matrix.diag(shortfalls));
  }
  const scales = nearest.diag().map(Math.sqrt);
  const entry = (i: number, j: number): number =>
    i === j ? 1 : Math.max(-1, Math.min(1, nearest.get(Math.min(i, j), Math.max(i, j)) / (scales[i] * scales[j])));
  return scales.map((_, i) => scales.map((_, j) => entry(i, j)));
}

/** A matrix that is already valid comes back as it is, with no moves. */
export function nearestCorrelation(given: number[][]): NearestCorrelation {
  if (!correlationFault(given, 'correlation')) return { matrix: given, moves: [] };
  const symmetric = given.map((row, i) => row.map((entry, j) => (i === j ? 1 : (entry + given[j][i]) / 2)));
  const matrix = project(new Matrix(symmetric));
  const size = ({ from, to }: { from: number; to: number }): number => Math.abs(to - from);
  const moves = given
    .flatMap((entries, row) =>
      entries.slice(0, row).map((from, column) => ({ row, column, from, to: matrix[row][column] })),
    )
    .filter((move) => size(move) > NEGLIGIBLE_MOVE);
  return { matrix, moves: moves.sort((a, b) => size(b) - size(a)) };
}
