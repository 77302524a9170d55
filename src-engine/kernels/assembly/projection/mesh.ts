/**
 * The grid's arrays. A row is one value of ζ, which is z for a put and −z for a call, so that exercise always lies toward
 * row 0. A line is one value of ξ. Values are v = V/Y by row, then line, with two ghost lines on each side.
 * methods/projection/portfolios.ts defines z, ξ and Y.
 */
import { at, from, set } from '../shared/pair';
import { startLayout, take } from './workspace';

export const GHOSTS = 2;

/** Both are even. One asset has two equal lines, and no terms across them. */
export let rows = 0;
export let lines = 0;
export let stride = 0;
export let hasMix = false;
export let isSpread = false;
/** ζ at the strike. The payoff is (strikeLevel − ζ)⁺. */
export let strikeLevel: f64 = 0;
/** ξ = centre + core·sinh(step·(line − middle)) */
export let mixCentre: f64 = 0;
export let mixCore: f64 = 0;
export let mixStep: f64 = 0;
export let mixMiddle: f64 = 0;
/** Y − Q in a spread, and Y otherwise. */
export let cash: f64 = 0;

/** By row, from the caller: ζ. */
export let levels: usize = 0;
/** By row: ln z; the weights of ζ·∂ and of ½ζ²·∂² on the rows below, here and above; the least variance for each unit of drift up and down. */
export let logLevels: usize = 0;
export let rowWeights: usize = 0;
export const ROW_WEIGHTS = 8;
/** By line: ξ; the loadings of ln z on ln P and ln Q; Q's share of Y; Y; and ∂line/∂ξ with ∂²line/∂ξ². */
export let mixes: usize = 0;
export let loadingsP: usize = 0;
export let loadingsQ: usize = 0;
export let shares: usize = 0;
export let numeraires: usize = 0;
export let perMix: usize = 0;
export let perMixSquared: usize = 0;
/** The loadings of ξ on ln P and ln Q. */
export let mixLoadingP: f64 = 0;
export let mixLoadingQ: f64 = 0;

/** By node. */
export let values: usize = 0;
export let scratch: usize = 0;
const SCRATCH_ARRAYS = 14;
/** Four arrays by line and then row. */
export let transposed: usize = 0;
/** Five arrays by node: the covariances of ln P and ln Q (PP, PQ, QQ), and the yields of P and Q. */
export let coefficients: usize = 0;
export const COEFFICIENTS = 5;
/** For each of two assets, four arrays of floats by node: ln skew and its time derivative, at two times. */
export let skews: usize = 0;
/** By line: the edge nearer the strike, then by line the other. */
export let edges: usize = 0;
export let logEdges: usize = 0;
/** By line: the last row that was exercised. */
export let contacts: usize = 0;
/** Eight floats for each node but the ghosts. */
export let fields: usize = 0;

export function layOutMesh(rowCount: i32, lineCount: i32): void {
  rows = rowCount;
  lines = lineCount;
  stride = lines + 2 * GHOSTS;
  const nodeBytes = 8 * rows * stride;
  startLayout();
  levels = take(8 * rows);
  logLevels = take(8 * rows);
  rowWeights = take(8 * ROW_WEIGHTS * rows);
  mixes = take(8 * lines);
  loadingsP = take(8 * lines);
  loadingsQ = take(8 * lines);
  shares = take(8 * lines);
  numeraires = take(8 * lines);
  perMix = take(8 * lines);
  perMixSquared = take(8 * lines);
  edges = take(16 * lines);
  logEdges = take(16 * lines);
  values = take(nodeBytes);
  contacts = take(8 * lines);
  scratch = take(SCRATCH_ARRAYS * nodeBytes);
  transposed = take(4 * nodeBytes);
  coefficients = take(COEFFICIENTS * nodeBytes);
  skews = take(4 * nodeBytes);
  fields = take(32 * rows * lines);
}

/** Array number `index` of several by node. */
export function plane(arrays: usize, index: i32): usize {
  return from(arrays, index * rows * stride);
}

export function nodeAt(row: i32, line: i32): i32 {
  return row * stride + GHOSTS + line;
}

function setRowWeights(row: i32): void {
  const weights = from(rowWeights, ROW_WEIGHTS * row);
  const level = at(levels, row);
  const below = row > 0 ? level - at(levels, row - 1) : 0;
  const above = row < rows - 1 ? at(levels, row + 1) - level : 0;
  memory.fill(weights, 0, 8 * ROW_WEIGHTS);
  // The value is taken as linear at both ends.
  if (row === 0) set(weights, 2, level / above);
  else if (row === rows - 1) set(weights, 0, -level / below);
  else {
    set(weights, 0, (-level * above) / (below * (below + above)));
    set(weights, 2, (level * below) / (above * (below + above)));
    set(weights, 3, (level * level) / (below * (below + above)));
    set(weights, 5, (level * level) / (above * (below + above)));
    set(weights, 6, above / level);
    set(weights, 7, -below / level);
  }
  set(weights, 1, -at(weights, 0) - at(weights, 2));
  set(weights, 4, -at(weights, 3) - at(weights, 5));
  set(logLevels, row, Math.log(max(abs(level), 1e-30)));
}

function setLine(line: i32): void {
  const angle = mixStep * (f64(line) - mixMiddle);
  const mix = mixCentre + mixCore * Math.sinh(angle);
  const size = Math.exp(mix);
  const share = isSpread ? size / (cash + size) : 0;
  const loading = isSpread || !hasMix ? 1 : size / (1 + size);
  const slope = 1 / (mixCore * mixStep * Math.cosh(angle));
  set(mixes, line, mix);
  set(loadingsP, line, loading);
  set(loadingsQ, line, isSpread ? -share : 1 - loading);
  set(shares, line, share);
  set(numeraires, line, isSpread ? cash + size : cash);
  set(perMix, line, hasMix ? slope : 0);
  set(perMixSquared, line, hasMix ? -slope * slope * mixStep * Math.tanh(angle) : 0);
}

export function setMixAxis(centre: f64, core: f64, step: f64, middle: f64): void {
  mixCentre = centre;
  mixCore = core;
  mixStep = step;
  mixMiddle = middle;
}

/** Follows `setMixAxis` and the caller's `levels`. Leaves every value, coefficient and ln skew at 0. */
export function setMesh(severalAssets: boolean, spread: boolean, cashLeg: f64, strike: f64): void {
  hasMix = severalAssets;
  isSpread = spread;
  cash = cashLeg;
  strikeLevel = strike;
  mixLoadingP = hasMix && !isSpread ? 1 : 0;
  mixLoadingQ = isSpread ? 1 : -mixLoadingP;
  for (let row = 0; row < rows; row++) setRowWeights(row);
  for (let line = 0; line < lines; line++) setLine(line);
  memory.fill(values, 0, fields - values);
}

/** The lines at both ends reflect. */
export function mirror(array: usize): void {
  for (let row = 0; row < rows; row++) {
    const first = from(array, nodeAt(row, 0));
    set(first, -1, at(first, 0));
    set(first, -2, at(first, 1));
    set(first, lines, at(first, lines - 1));
    set(first, lines + 1, at(first, lines - 2));
  }
}
