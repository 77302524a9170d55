/** One asset's table for one step of the paths: methods/projection/motion.ts has the scheme. Apart from every layout. */
import { add, all, clamp, exp, mul, mulAdd, sub, zero } from './lanes';
import { transposeFour } from './strips';

const LONGEST = 256;
/** Floats from the caller: ln skew and its time derivative at one of the surface's times, then at the next. */
export const skewSlices = memory.data(4 * 4 * LONGEST, 16);
/** For each node of the table: the skew at the paths' node, then α, β and γ. */
export const tableEntries = memory.data(16 * LONGEST, 16);
/** The skew's squares summed over the node's own stretch of time, then over the step. Each has a spare float at both ends. */
const ROW = 4 * (LONGEST + 8);
const squares = memory.data(2 * ROW, 16);
const pieces = memory.data(4 * 16, 16);

function rowOf(which: i32): usize {
  return squares + usize(which * ROW + 16);
}

export function clearSquares(): void {
  memory.fill(squares, 0, 2 * ROW);
}

/** Adds `weight` times the skew's square. The other weights are twice Hermite's. `length` is a multiple of 4. */
export function addSquares(which: i32, length: i32, weight: f32, w0: f32, w1: f32, w2: f32, w3: f32): void {
  const out = rowOf(which);
  const bytes = usize(4 * length);
  for (let at: usize = 0; at < bytes; at += 16) {
    const from = skewSlices + at;
    const early = mulAdd(all(w0), v128.load(from), mul(all(w1), v128.load(from + bytes)));
    const late = mulAdd(all(w2), v128.load(from + 2 * bytes), mul(all(w3), v128.load(from + 3 * bytes)));
    v128.store(out + at, mulAdd(all(weight), inline.always(exp(add(early, late))), v128.load(out + at)));
  }
}

/** Four places in a row, by straight lines between its nodes. */
function between(row: usize, place: v128, last: v128): v128 {
  const held = clamp(place, zero(), last);
  const whole = f32x4.floor(held);
  const cells = i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 2);
  const first = v128.load64_lane(
    row + usize(i32x4.extract_lane(cells, 1)),
    v128.load64_zero(row + usize(i32x4.extract_lane(cells, 0))),
    1,
  );
  const second = v128.load64_lane(
    row + usize(i32x4.extract_lane(cells, 3)),
    v128.load64_zero(row + usize(i32x4.extract_lane(cells, 2))),
    1,
  );
  const low = f32x4.shuffle(first, second, 0, 2, 4, 6);
  return mulAdd(sub(held, whole), sub(f32x4.shuffle(first, second, 1, 3, 5, 7), low), low);
}

/** Follows `addSquares`, with weights that sum to 1 in each row. */
export function writeEntries(length: i32, perCell: f32, vol: f32, drift: f32, duration: f32): void {
  const now = rowOf(0);
  const next = rowOf(1);
  const bytes = usize(4 * length);
  const root = sqrt<f32>(duration);
  const last = all(f32(length) - 1.001);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(now + at, f32x4.sqrt(v128.load(now + at)));
    v128.store(next + at, f32x4.sqrt(v128.load(next + at)));
  }
  store<f32>(now - 4, load<f32>(now));
  store<f32>(now + bytes, load<f32>(now + bytes - 4));
  for (let at: usize = 0; at < bytes; at += 16) {
    const own = v128.load(next + at);
    const deviation = mul(all(vol * root), own);
    const places = add(all(f32(at >> 2)), f32x4(0, 1, 2, 3));
    const centre = mulAdd(all(perCell), mulAdd(all(-0.5), mul(deviation, deviation), all(drift)), places);
    const up = between(next, mulAdd(all(perCell), deviation, centre), last);
    const down = between(next, mulAdd(all(-perCell), deviation, centre), last);
    const here = v128.load(now + at);
    // Straight lines through these values have the smile's own mean over each cell.
    const bend = sub(add(v128.load(now + at - 4), v128.load(now + at + 4)), add(here, here));
    const twice = add(own, own);
    const beta = mul(all(root / 4), add(add(up, down), twice));
    v128.store(pieces, mulAdd(all(-1 / f32(12)), bend, here));
    v128.store(pieces, mul(all(-duration / 8), mulAdd(twice, own, mulAdd(up, up, mul(down, down)))), 16);
    v128.store(pieces, mulAdd(all((-vol * duration) / 8), mul(add(up, down), sub(up, down)), beta), 32);
    v128.store(pieces, mul(all(vol > 0 ? root / (4 * vol) : 0), sub(up, down)), 48);
    transposeFour(pieces, tableEntries + 4 * at, 16);
  }
}
