/**
 * The standard normal distribution of a pair: Φ(−x) = φ(x)·M(x), with the Mills ratio M from the table of Taylor series
 * in math/normal.ts, which the loader copies in. Call these with `inline.always`.
 */
import { exp } from './exponential';
import { add, bothAt, mul, mulAdd, sub } from './pair';

const CELLS_PER_UNIT = 32;
const TABLE_END = 39;
/** Eight doubles a cell. */
const CELL_BYTES_LOG2 = 6;
export const millsTable = memory.data((TABLE_END * CELLS_PER_UNIT + 1) << CELL_BYTES_LOG2, 16);

/** Adding 1.5·2⁵² rounds to a whole number and leaves it in the low bits. */
const CELLS = memory.data<f64>([TABLE_END, CELLS_PER_UNIT, 6755399441055744, 1.0 / CELLS_PER_UNIT]);
const DENSITY = memory.data<f64>([-0.5, 0.3989422804014327, 1.0]);

export function density(x: v128): v128 {
  return mul(bothAt(DENSITY, 1), inline.always(exp(mul(mul(x, x), bothAt(DENSITY, 0)))));
}

/** The even and the odd terms of one cell's series, each summed in h². */
function halves(cell: i32, h2: v128): v128 {
  const series = millsTable + (usize(cell) << CELL_BYTES_LOG2);
  return mulAdd(
    mulAdd(mulAdd(v128.load(series, 48), h2, v128.load(series, 32)), h2, v128.load(series, 16)),
    h2,
    v128.load(series),
  );
}

/** Φ(−x)/φ(x), for x ≥ 0. Beyond the table, where φ underflows, and for NaN, it is the table's last value. */
export function millsRatio(x: v128): v128 {
  const held = f64x2.pmin(bothAt(CELLS, 0), x);
  const rounded = mulAdd(held, bothAt(CELLS, 1), bothAt(CELLS, 2));
  const h = sub(held, mul(sub(rounded, bothAt(CELLS, 2)), bothAt(CELLS, 3)));
  const h2 = mul(h, h);
  const first = inline.always(halves(i32x4.extract_lane(rounded, 0), f64x2.shuffle(h2, h2, 0, 0)));
  const second = inline.always(halves(i32x4.extract_lane(rounded, 2), f64x2.shuffle(h2, h2, 1, 1)));
  return add(f64x2.shuffle(first, second, 0, 2), mul(h, f64x2.shuffle(first, second, 1, 3)));
}

/** Φ(x), given φ(x). */
export function cdfGiven(x: v128, densityAtX: v128): v128 {
  const tail = mul(densityAtX, inline.always(millsRatio(f64x2.abs(x))));
  return v128.bitselect(tail, sub(bothAt(DENSITY, 2), tail), f64x2.lt(x, f64x2.splat(0)));
}

export function cdf(x: v128): v128 {
  return inline.always(cdfGiven(x, inline.always(density(x))));
}
