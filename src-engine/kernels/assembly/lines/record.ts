/** For a caller that visits the crossings itself. By line: 1 if it starts exercised, their number, and their positions. */
import { at, from, set } from '../shared/pair';

let line: usize = 0;
let next: usize = 0;

/** Nothing is recorded at address 0. */
export function startRecord(address: usize): void {
  next = address;
}

export function recordLine(startsExercised: bool): void {
  if (next === 0) return;
  line = next;
  set(line, 0, startsExercised ? 1 : 0);
  set(line, 1, 0);
  next = from(line, 2);
}

export function recordCrossing(position: f64): void {
  if (next === 0) return;
  set(line, 1, at(line, 1) + 1);
  set(next, 0, position);
  next = from(next, 1);
}
