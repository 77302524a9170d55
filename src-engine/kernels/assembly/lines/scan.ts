/** All the crossings of one line that may have several. Both lanes hold that line. */
import { at, both, setPair } from '../shared/pair';
import { take } from './nodes';
import { probe, slope } from './probe';
import { recordCrossing, recordLine } from './record';
import { addCrossings, addWholeLines, wanted } from './sums';

/** Samples along the line, which is even so that they go in pairs. Between two, it can cross at most twice. */
export const SAMPLES = 18;
const MOST_STEPS = 60;
const distances = memory.data(8 * SAMPLES, 16);
const slopes = memory.data(8 * SAMPLES, 16);

function distanceAt(position: f64): f64 {
  return f64x2.extract_lane(probe(both(position)), 0);
}

function lastSlope(): f64 {
  return f64x2.extract_lane(slope, 0);
}

/** Newton's method, kept between two positions at which the signed distance's signs differ. */
function addRoot(left: f64, right: f64, atLeft: f64, atRight: f64, weight: f64, tolerance: f64): void {
  let position = left + ((right - left) * atLeft) / (atLeft - atRight);
  for (let attempt = 0; attempt < MOST_STEPS; attempt++) {
    const signedDistance = distanceAt(position);
    if (signedDistance > 0 === atLeft > 0) left = position;
    else right = position;
    const next = position - signedDistance / lastSlope();
    const moved = next >= left && next <= right ? next : (left + right) / 2;
    const step = abs(moved - position);
    position = moved;
    if (step < tolerance) break;
  }
  recordCrossing(position);
  addCrossings(both(position), slope, f64x2(atLeft > 0 ? -weight : weight, 0));
}

/** Where the signed distance turns, between two positions at which its slopes' signs differ; or first gets across zero. */
function findTurn(left: f64, right: f64, atLeft: f64, tolerance: f64): f64 {
  while (right - left > tolerance) {
    const middle = (left + right) / 2;
    const signedDistance = distanceAt(middle);
    if (signedDistance > 0 !== atLeft > 0) return middle;
    // A signed distance that bends away from zero stays clear of its tangent.
    if (abs(signedDistance) > abs(lastSlope()) * (right - left)) return middle;
    if (lastSlope() * atLeft < 0) left = middle;
    else right = middle;
  }
  return (left + right) / 2;
}

/** Looks between samples for a change of sign, or for a dip that reaches across zero and back. */
export function scan(line: i32, weight: f64, reach: f64, tolerance: f64): void {
  const spacing = (2 * reach) / (SAMPLES - 1);
  const fine = tolerance * tolerance;
  take(line, line);
  for (let i = 0; i < SAMPLES; i += 2) {
    setPair(distances, i, probe(f64x2(i * spacing - reach, (i + 1) * spacing - reach)));
    setPair(slopes, i, slope);
  }
  const startsExercised = !(at(distances, 0) > 0);
  const endsExercised = !(at(distances, SAMPLES - 1) > 0);
  recordLine(startsExercised);
  if (wanted > 0 ? !startsExercised : endsExercised) addWholeLines(f64x2(weight, 0));
  for (let i = 0; i < SAMPLES - 1; i++) {
    const left = i * spacing - reach;
    const right = left + spacing;
    const atLeft = at(distances, i);
    const atRight = at(distances, i + 1);
    if (atLeft > 0 !== atRight > 0) addRoot(left, right, atLeft, atRight, weight, fine);
    else if (at(slopes, i) * atLeft < 0 && at(slopes, i + 1) * atRight > 0) {
      const turn = findTurn(left, right, atLeft, tolerance);
      const atTurn = distanceAt(turn);
      if (atTurn > 0 === atLeft > 0) continue;
      addRoot(left, turn, atLeft, atTurn, weight, fine);
      addRoot(turn, right, atTurn, atRight, weight, fine);
    }
  }
}
