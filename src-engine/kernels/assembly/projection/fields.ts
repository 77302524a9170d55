/**
 * What a path reads from the grid at one time, in eight floats for each node:
 *
 *     ½P²V_PP,  PQ·V_PQ,  ½Q²V_QQ,  P·V_P,     Q·V_Q,  V,  V − payoff,  the signed distance to the boundary in ln z
 */
import { add, at, both, bothAt, from, mul, mulAdd, pairAt, set, setPair, sub } from '../shared/pair';
import {
  edges,
  fields,
  levels,
  lines,
  loadingsP,
  loadingsQ,
  logEdges,
  logLevels,
  mixLoadingP,
  mixLoadingQ,
} from './mesh';
import { nodeAt, numeraires, perMix, perMixSquared, ROW_WEIGHTS, rows, rowWeights, shares } from './mesh';
import { strikeLevel, stride, values } from './mesh';
import { acrossLines, slopesOf, sparePlane, twiceAcrossLines } from './step';

/** The distance where there is no boundary. */
const FARTHEST: f64 = 3;

/** Stores four fields of two neighbouring nodes. */
function storeFour(address: usize, a: v128, b: v128, c: v128, d: v128): void {
  const ab = f32x4.shuffle(f32x4.demote_f64x2_zero(a), f32x4.demote_f64x2_zero(b), 0, 4, 1, 5);
  const cd = f32x4.shuffle(f32x4.demote_f64x2_zero(c), f32x4.demote_f64x2_zero(d), 0, 4, 1, 5);
  v128.store(address, i64x2.shuffle(ab, cd, 0, 2));
  v128.store(address, i64x2.shuffle(ab, cd, 1, 3), 32);
}

/** ½ζ²v_ζζ. It jumps at the edge, so its value just outside is carried into the region, for paths that come close. */
function curvatures(carriesOver: boolean): usize {
  const out = sparePlane(0);
  for (let row = rows - 1; row >= 0; row--) {
    const weights = from(rowWeights, ROW_WEIGHTS * row);
    const below = from(values, row > 0 ? -stride : 0);
    const above = from(values, row < rows - 1 ? stride : 0);
    const level = both(carriesOver && row < rows - 1 ? at(levels, row) : NaN);
    const gain = both(strikeLevel - at(levels, row));
    for (let line = 0, node = nodeAt(row, 0); line < lines; line += 2, node += 2) {
      const sides = mulAdd(bothAt(weights, 3), pairAt(below, node), mul(bothAt(weights, 5), pairAt(above, node)));
      const own = mulAdd(bothAt(weights, 4), pairAt(values, node), sides);
      const isNear = f64x2.le(
        level,
        add(pairAt(edges, line), both(row < rows - 1 ? at(levels, row + 1) - at(levels, row) : 0)),
      );
      const isInside = v128.and(isNear, f64x2.le(pairAt(values, node), gain));
      setPair(out, node, v128.bitselect(pairAt(out, row < rows - 1 ? node + stride : node), own, isInside));
    }
  }
  return out;
}

/** Follows `findEdges` if there `isBoundary`. */
export function writeFields(isBoundary: boolean, isChoice: boolean): void {
  const slopes = slopesOf(values);
  const bends = curvatures(isBoundary && !isChoice);
  const orientation: f64 = at(levels, 0) < 0 ? -1 : 1;
  for (let k = 0; k < 2 * lines; k++) {
    const edge = isBoundary ? at(edges, k) : NaN;
    set(logEdges, k, isFinite(edge) ? orientation * Math.log(max(orientation * edge, 1e-40)) : -100);
  }
  const gP = both(mixLoadingP);
  const gQ = both(mixLoadingQ);
  const half = both(0.5);
  for (let row = 0; row < rows; row++) {
    const x = both(orientation * at(logLevels, row));
    const gain = both(strikeLevel - at(levels, row));
    for (let line = 0, node = nodeAt(row, 0); line < lines; line += 2, node += 2) {
      const y = pairAt(numeraires, line);
      const bP = pairAt(loadingsP, line);
      const bQ = pairAt(loadingsQ, line);
      const share = pairAt(shares, line);
      const perLine = pairAt(perMix, line);
      const v = mul(y, pairAt(values, node));
      const vx = mul(y, pairAt(slopes, node));
      const halfXX = mul(y, pairAt(bends, node));
      const byLine = mul(y, inline.always(acrossLines(values, node)));
      const vm = mul(perLine, byLine);
      const vxm = mul(mul(y, perLine), inline.always(acrossLines(slopes, node)));
      const twice = mul(mul(y, mul(perLine, perLine)), inline.always(twiceAcrossLines(values, node)));
      const halfMM = mul(half, mulAdd(pairAt(perMixSquared, line), byLine, twice));
      const pp = mulAdd(bP, mulAdd(bP, halfXX, mul(gP, vxm)), mul(gP, sub(mul(gP, halfMM), mul(half, vm))));
      const qq = mulAdd(bQ, mulAdd(bQ, halfXX, mul(gQ, vxm)), mul(gQ, mulAdd(gQ, halfMM, mul(sub(share, half), vm))));
      const even = mulAdd(mul(bP, bQ), halfXX, mul(mul(gP, gQ), halfMM));
      const pq = mulAdd(mulAdd(bP, gQ, mul(bQ, gP)), vxm, add(even, even));
      const outside = f64x2.pmax(sub(x, pairAt(logEdges, line)), sub(pairAt(logEdges, lines + line), x));
      const address = fields + usize(32 * (row * lines + line));
      storeFour(address, pp, pq, qq, mulAdd(bP, vx, mul(gP, vm)));
      const byQ = mulAdd(bQ, vx, mulAdd(gQ, vm, mul(share, v)));
      storeFour(address + 16, byQ, v, sub(v, mul(y, gain)), f64x2.pmin(outside, both(FARTHEST)));
    }
  }
}
