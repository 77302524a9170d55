/**
 * The boundary, period by period from expiry back to today. Each period's equation looks only ahead, so its
 * coefficients are found by Newton's method with the later periods known.
 */
import { at, from, set } from '../shared/pair';
import { followBoundary, linearise, Node, seriesAt } from './equation';
import { carryLimit, guess } from './guess';
import { solveLinear } from './linear';
import { coefficientsOf, extend, lifeAt, MOST_TERMS, naturalLength, Panel, panelAt } from './panel';
import { shift, startingBoundary } from './panel';
import { clearPoints, isFull, layEarlierCopies, layExpiry, layLaterPeriods, layOwnPeriod } from './points';
import { needsSpans, pointsEnd, sharePoints, startAtOrigin } from './points';

const MOST_ITERATIONS = 24;
/** c, in inverse natural lengths. W′ = 0 alone places the boundary best, but loses its grip under a strong drift. */
const ROBIN: f64 = 0.5;
/** In natural lengths: further than this the linearisation means little. */
const LONGEST_STEP: f64 = 0.5;
/** From the boundary the integrand dies away within this many units of 1/√stiffness. */
const DECAY: f64 = 3;

const NODE_BYTES = 56;
const NODES = memory.data(NODE_BYTES * MOST_TERMS, 16);
const BASES = memory.data(8 * MOST_TERMS * MOST_TERMS, 16);
const SYSTEM = memory.data(8 * MOST_TERMS * (MOST_TERMS + 1), 16);
const STEP = memory.data(8 * MOST_TERMS, 16);
const CHANGES = memory.data(8 * MOST_ITERATIONS, 16);

function nodeAt(index: i32): Node {
  return changetype<Node>(NODES + usize(index * NODE_BYTES));
}

/** Node i is at 2ζ − 1 = cos iθ, where `cosine` is cos θ. `beyond` is the time from the period's end to expiry. */
function placeNodes(panel: Panel, cosine: f64, beyond: f64): void {
  const terms = panel.terms;
  let y: f64 = 1;
  let previous = cosine;
  for (let i = 0; i < terms; i++) {
    const node = nodeAt(i);
    node.zeta = (1 + y) / 2;
    node.life = lifeAt(panel, node.zeta);
    node.length = naturalLength(panel, node.life);
    node.robin = ROBIN / naturalLength(panel, node.life + beyond);
    node.basis = from(BASES, i * terms);
    set(node.basis, 0, node.zeta);
    set(node.basis, 1, node.zeta * y);
    for (let j = 2; j < terms; j++) set(node.basis, j, 2 * y * at(node.basis, j - 1) - at(node.basis, j - 2));
    const next = 2 * cosine * y - previous;
    previous = y;
    y = next;
  }
}

function fitGuess(index: i32, beyond: f64): void {
  const panel = panelAt(index);
  const terms = panel.terms;
  for (let i = 0; i < terms; i++) set(STEP, i, nodeAt(i).life);
  guess(panel, panelAt(index + 1), beyond, STEP, terms);
  for (let i = 0; i < terms; i++) {
    const row = from(SYSTEM, i * (terms + 1));
    for (let j = 0; j < terms; j++) set(row, j, at(nodeAt(i).basis, j));
    set(row, terms, at(STEP, i));
  }
  solveLinear(SYSTEM, terms, coefficientsOf(panel));
}

/**
 * Each node has points of its own in this period, and in the next if the last node is near enough to cut that into spans.
 * Beyond those, all share the last node's.
 */
function layPoints(index: i32, count: i32, size: i32, least: i32): void {
  const panel = panelAt(index);
  const last = nodeAt(panel.terms - 1);
  const isNear = index + 1 < count && needsSpans(panel.vol * panel.vol * last.life, panelAt(index + 1));
  const further = index + (isNear ? 2 : 1);
  clearPoints();
  for (let i = panel.terms - 1; i >= 0; i--) {
    const node = nodeAt(i);
    startAtOrigin();
    node.first = pointsEnd();
    layOwnPeriod(panel, node.life, DECAY / Math.sqrt(panel.stiffness), size, false);
    node.later = pointsEnd();
    layLaterPeriods(index + 1, further, count, size, least);
    node.shared = pointsEnd();
    if (node === last) {
      layLaterPeriods(further, count, count, size, least);
      layExpiry();
      sharePoints(node.shared);
    } else {
      layEarlierCopies(last.shared, last.end, panel, node.life - last.life);
    }
    node.end = pointsEnd();
  }
}

/** The paper's norm of the step, times the expiry: its size and its slope in time, weighted to vanish at expiry. */
function paperNorm(terms: i32, beyond: f64): f64 {
  let norm: f64 = 0;
  let laterMove: f64 = 0;
  let laterLife: f64 = 0;
  for (let i = terms - 1; i >= 0; i--) {
    const node = nodeAt(i);
    const move = seriesAt(node, STEP, terms);
    const life = node.life + beyond;
    norm = Math.max(norm, life * (Math.abs(move) + (life * Math.abs(move - laterMove)) / (node.life - laterLife)));
    laterMove = move;
    laterLife = node.life;
  }
  return norm;
}

/** Stops after a step shorter than `tolerance` natural lengths, as the next would be about its square. */
function iterateUntilSettled(panel: Panel, beyond: f64, tolerance: f64): bool {
  const terms = panel.terms;
  const coefficients = coefficientsOf(panel);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    for (let i = 0; i < terms; i++) {
      if (iteration > 0) followBoundary(panel, nodeAt(i));
      linearise(panel, nodeAt(i), from(SYSTEM, i * (terms + 1)));
    }
    solveLinear(SYSTEM, terms, STEP);
    let longest: f64 = 0;
    let weighted: f64 = 0;
    for (let i = 0; i < terms; i++) {
      const node = nodeAt(i);
      const move = Math.abs(seriesAt(node, STEP, terms));
      longest = Math.max(longest, move / node.length);
      weighted = Math.max(weighted, move / Math.sqrt(node.length * nodeAt(0).length));
    }
    if (!isFinite(longest)) return false;
    const fraction = Math.min(1, LONGEST_STEP / longest);
    for (let j = 0; j < terms; j++) set(coefficients, j, at(coefficients, j) - fraction * at(STEP, j));
    set(CHANGES, iteration, Math.max(at(CHANGES, iteration), fraction * paperNorm(terms, beyond)));
    if (fraction === 1 && weighted < tolerance) return true;
  }
  return false;
}

/**
 * Solves one of `count` panels with `terms` coefficients, and tells whether it settled. The later ones must be solved
 * first. It starts from the coefficients that it has, or else from a guess. `size` and `least` are those of
 * `layLaterPeriods`.
 */
export function solvePanel(
  index: i32,
  count: i32,
  terms: i32,
  cosine: f64,
  size: i32,
  least: i32,
  tolerance: f64,
): bool {
  const panel = panelAt(index);
  const next = panelAt(index + 1);
  const isLast = index === count - 1;
  if (isLast) for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) set(CHANGES, iteration, -1);
  const isFresh = panel.terms === 0;
  const beyond = isLast ? 0 : next.beyond + next.length;
  const limit = carryLimit(panel.received + shift.received, panel.paid + shift.paid);
  panel.beyond = beyond;
  panel.endValue = Math.min(isLast ? 0 : startingBoundary(next), limit);
  extend(panel, terms);
  placeNodes(panel, cosine, beyond);
  if (isFresh) fitGuess(index, beyond);
  layPoints(index, count, size, least);
  return !isFull() && iterateUntilSettled(panel, beyond, tolerance);
}

/** The largest `paperNorm` of any period in that iteration of the last solve; −1 if none took so many. */
export function changeIn(iteration: i32): f64 {
  return iteration < MOST_ITERATIONS ? at(CHANGES, iteration) : -1;
}
