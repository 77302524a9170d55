/** (L − L̄)V at four points: the true coefficients less the fitted ones, times the grid's derivatives. */
import { evaluateFit, fitted } from './fit';
import {
  add,
  allAt,
  asinh,
  clamp,
  div,
  get,
  integers,
  log,
  mul,
  mulAdd,
  one,
  put,
  sub,
  transpose,
  zero,
} from './lanes';
import { nodeFields } from './paths';

/** Floats from the caller: the cash leg; then for x and for ξ: centre, 1/core, nodes per angle, the centre's node, first and last node. */
export const axes = memory.data(4 * 13, 16);
let isSpread = false;
let lineCount = 0;

export function setLookup(spread: boolean, lines: i32): void {
  isSpread = spread;
  lineCount = lines;
}

/** x, ξ, the five true coefficients, and the variance of x. */
export const point = memory.data(16 * 8, 16);
export const X_VARIANCE = 7;
/** The grid's eight fields. */
export const found = memory.data(16 * 8, 16);
const corners = memory.data(16 * 4, 16);

/** Fills `point` from the sums over assets. */
export function locate(sums: usize): void {
  const p = get(sums, 0);
  const q = get(sums, 1);
  const perP = div(one(), p);
  const perQ = div(one(), q);
  const level = isSpread ? p : add(p, q);
  const perNumeraire = div(one(), isSpread ? add(q, allAt(axes, 0)) : allAt(axes, 0));
  put(point, 0, inline.always(log(mul(level, perNumeraire))));
  put(point, 1, inline.always(log(isSpread ? q : mul(p, perQ))));
  put(point, 2, mul(mul(get(sums, 2), perP), perP));
  put(point, 3, mul(mul(get(sums, 3), perP), perQ));
  put(point, 4, mul(mul(get(sums, 4), perQ), perQ));
  put(point, 5, mul(get(sums, 5), perP));
  put(point, 6, mul(get(sums, 6), perQ));
  const byP = div(one(), level);
  const byQ = isSpread ? f32x4.neg(perNumeraire) : byP;
  const cross = mul(byQ, get(sums, 3));
  put(point, X_VARIANCE, mulAdd(byP, mulAdd(byP, get(sums, 2), add(cross, cross)), mul(mul(byQ, byQ), get(sums, 4))));
}

function placeOn(axis: usize, x: v128): v128 {
  const angle = inline.always(asinh(mul(sub(x, allAt(axis, 0)), allAt(axis, 1))));
  return clamp(mulAdd(angle, allAt(axis, 2), allAt(axis, 3)), allAt(axis, 4), allAt(axis, 5));
}

/** Four of one lane's fields, from the four nodes around it. */
function blend(node: i32, lane: i32, part: i32): v128 {
  const low = nodeFields + usize(32 * node + 16 * part);
  const high = low + usize(32 * lineCount);
  const below = mulAdd(allAt(corners, lane), v128.load(low), mul(allAt(corners, 4 + lane), v128.load(low, 32)));
  return add(
    below,
    mulAdd(allAt(corners, 8 + lane), v128.load(high), mul(allAt(corners, 12 + lane), v128.load(high, 32))),
  );
}

function gather(nodes: v128, part: i32): void {
  inline.always(
    transpose(
      inline.always(blend(i32x4.extract_lane(nodes, 0), 0, part)),
      inline.always(blend(i32x4.extract_lane(nodes, 1), 1, part)),
      inline.always(blend(i32x4.extract_lane(nodes, 2), 2, part)),
      inline.always(blend(i32x4.extract_lane(nodes, 3), 3, part)),
      found + usize(64 * part),
    ),
  );
}

/** Fills `point`, `fitted` and `found`, and returns the residual. */
export function residualAt(sums: usize): v128 {
  inline.always(locate(sums));
  const row = inline.always(placeOn(axes + 4, get(point, 0)));
  const line = inline.always(placeOn(axes + 28, get(point, 1)));
  inline.always(evaluateFit(get(point, 0), get(point, 1)));
  const wholeRow = f32x4.floor(row);
  const wholeLine = f32x4.floor(line);
  const up = sub(row, wholeRow);
  const across = sub(line, wholeLine);
  const both = mul(up, across);
  put(corners, 0, add(sub(sub(one(), up), across), both));
  put(corners, 1, sub(across, both));
  put(corners, 2, sub(up, both));
  put(corners, 3, both);
  const nodes = integers(mulAdd(wholeRow, f32x4.splat(f32(lineCount)), wholeLine));
  inline.always(gather(nodes, 0));
  inline.always(gather(nodes, 1));
  let residual = zero();
  for (let k = 0; k < 3; k++) residual = mulAdd(sub(get(point, 2 + k), get(fitted, k)), get(found, k), residual);
  for (let k = 3; k < 5; k++) residual = mulAdd(sub(get(fitted, k), get(point, 2 + k)), get(found, k), residual);
  return residual;
}
