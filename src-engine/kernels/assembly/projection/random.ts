/**
 * The factors' Brownian motions. A skeleton of a few times comes first, from digitally shifted Sobol points where it
 * matters most, and each step is then a Brownian bridge toward the skeleton's next time. Groups come in antithetic
 * pairs: the odd one takes the even one's shocks with their signs changed.
 */
import { add, all, allAt, log, mul, mulAdd, one, sub } from './lanes';
import { assetCount, directions, factorCount, groupCount, loadings, normals, pool, POOL, positions } from './paths';
import { shocks, SKELETON, skeletons, SOBOL_BITS } from './paths';
import { get, multiply, put, STRIP, strip } from './strips';

let counter: u32 = 0;

export function seed(word: i32): void {
  counter = word;
}

/** The hash of math/random.ts, applied to a Weyl sequence. */
function nextWord(): u32 {
  let x = (counter += 0x9e3779b9);
  x = (x ^ (x >>> 16)) * 0x21f0aaad;
  x = (x ^ (x >>> 15)) * 0x735a2d97;
  return x ^ (x >>> 15);
}

/** A strip of normals. Each draw starts anywhere in the pool, so a path's are independent. */
function fromPool(): usize {
  return pool + usize(4 * (nextWord() & (POOL - 1)));
}

/** Giles's polynomials for the inverse error function ("Approximating the erfinv function"), highest power first. */
const CENTRE = memory.data<f32>([
  2.81022636e-8, 3.43273939e-7, -3.5233877e-6, -4.39150654e-6, 0.00021858087, -0.00125372503, -0.00417768164,
  0.246640727, 1.50140941,
]);
const TAIL = memory.data<f32>([
  -0.000200214257, 0.000100950558, 0.00134934322, -0.00367342844, 0.00573950773, -0.0076224613, 0.00943887047,
  1.00167406, 2.83297682,
]);
/** 2⁻²³; where the two polynomials are centred and where they meet; √2. */
const QUANTILE = memory.data<f32>([1.1920928955078125e-7, -2.5, 3, -5, 1.4142135624]);

function linear(terms: usize, k: i32, x: v128): v128 {
  return mulAdd(allAt(terms, k), x, allAt(terms, k + 1));
}

function polynomial(terms: usize, x: v128): v128 {
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  const high = mulAdd(inline.always(linear(terms, 1, x)), x2, inline.always(linear(terms, 3, x)));
  const low = mulAdd(inline.always(linear(terms, 5, x)), x2, inline.always(linear(terms, 7, x)));
  return mulAdd(mulAdd(allAt(terms, 0), x4, high), x4, low);
}

/** The normal quantile of signed words, read as fractions between −1 and 1. */
function normalOf(word: v128): v128 {
  const odd = v128.or(i32x4.shr_s(word, 8), i32x4.splat(1));
  const x = mul(f32x4.convert_i32x4_s(odd), allAt(QUANTILE, 0));
  const w = inline.always(log(mul(sub(one(), x), add(one(), x))));
  let factor = inline.always(polynomial(CENTRE, sub(allAt(QUANTILE, 1), w)));
  const isTail = f32x4.le(w, allAt(QUANTILE, 3));
  if (v128.any_true(isTail)) {
    factor = v128.bitselect(polynomial(TAIL, sub(f32x4.sqrt(f32x4.neg(w)), allAt(QUANTILE, 2))), factor, isTail);
  }
  return mul(factor, mul(x, allAt(QUANTILE, 4)));
}

function sobolWords(numbers: usize, block: i32): v128 {
  let word = 0;
  for (let bit = 2, rest = block; rest > 0; bit++, rest >>= 1)
    if (rest & 1) word ^= load<i32>(numbers + usize(4 * bit));
  const first = load<i32>(numbers);
  const second = load<i32>(numbers, 4);
  return i32x4(word, word ^ first, word ^ second, word ^ first ^ second);
}

function skeletonOf(group: i32, slot: i32): usize {
  return strip(skeletons, ((group >> 1) * SKELETON + slot) * factorCount);
}

const shifts = memory.data(4 * 16, 16);

/** Draws the skeleton at `slot`, given it at `left` and `right`. A side that is −1 counts as 0. */
export function drawSkeleton(batches: i32, slot: i32, left: i32, right: i32, fraction: f32, deviation: f32): void {
  for (let factor = 0; factor < factorCount; factor++) {
    const numbers = directions + usize(4 * SOBOL_BITS * (slot * factorCount + factor));
    const isSobol = load<i32>(numbers) !== 0;
    for (let batch = 0; batch < batches; batch++) store<u32>(shifts + usize(4 * batch), nextWord());
    for (let group = 0, block = 0; group < groupCount; group += 2) {
      const drawn = fromPool();
      for (let at: usize = 0; at < STRIP; at += 16, block++) {
        const normal = isSobol
          ? normalOf(v128.xor(sobolWords(numbers, block >> ctz(batches)), allAt(shifts, block & (batches - 1))))
          : v128.load(drawn + at);
        let position = mul(all(deviation), normal);
        if (left >= 0) position = mulAdd(all(1 - fraction), get(skeletonOf(group, left), factor, at), position);
        if (right >= 0) position = mulAdd(all(fraction), get(skeletonOf(group, right), factor, at), position);
        put(skeletonOf(group, slot), factor, at, position);
      }
    }
  }
}

let target = 0;
let pull: f32 = 0;
let spread: f32 = 0;
let perRootTime: f32 = 0;

/** The next step takes `duration`, of the time `left` until the skeleton's `slot`. */
export function setBridge(slot: i32, duration: f64, left: f64): void {
  target = slot;
  pull = f32(duration / left);
  spread = f32(Math.sqrt(max(duration * (1 - duration / left), 0)));
  perRootTime = f32(1 / Math.sqrt(duration));
}

/**
 * Fills `shocks` with the assets' correlated standard normals for the next step. Asset i loads on the first i + 3 factors.
 * Groups must come in order.
 */
export function drawShocks(group: i32): void {
  if (group & 1) {
    for (let at = shocks, end = strip(shocks, assetCount); at < end; at += 16) v128.store(at, f32x4.neg(v128.load(at)));
    return;
  }
  const toward = all(pull);
  const around = all(spread);
  const scale = all(perRootTime);
  for (let factor = 0; factor < factorCount; factor++) {
    const own = strip(positions, (group >> 1) * factorCount + factor);
    const goal = strip(skeletonOf(group, target), factor);
    const out = strip(normals, factor);
    const noise = fromPool();
    for (let at: usize = 0; at < STRIP; at += 16) {
      const position = v128.load(own + at);
      const move = mulAdd(toward, sub(v128.load(goal + at), position), mul(around, v128.load(noise + at)));
      v128.store(own + at, add(position, move));
      v128.store(out + at, mul(move, scale));
    }
  }
  multiply(loadings, assetCount, factorCount, 3, normals, shocks);
}
