/** Arithmetic on a pair of doubles, which one SIMD instruction handles. The compiler inlines all of these. */

export function both(x: f64): v128 {
  return f64x2.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a·b + c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

export function clamp(x: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(x, low), high);
}

/** The sum of the two. */
export function total(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** Double number `index` of an array, twice. A constant loads faster this way than it is built in a register. */
export function bothAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + (usize(index) << 3));
}

/** Doubles number `index` and `index + 1` of an array. */
export function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 3));
}

export function setPair(array: usize, index: i32, x: v128): void {
  v128.store(array + (usize(index) << 3), x);
}

export function at(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function set(array: usize, index: i32, x: f64): void {
  store<f64>(array + (usize(index) << 3), x);
}

/** The array that starts at double number `index` of another. */
export function from(array: usize, index: i32): usize {
  return array + (usize(index) << 3);
}
