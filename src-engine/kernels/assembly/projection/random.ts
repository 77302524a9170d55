/**
 * The factors' Brownian motions. A skeleton of a few times comes first, from digitally shifted Sobol points where it
 * matters most, and each step is then a Brownian bridge toward the skeleton's next time.
 */
import { add, all, allAt, get, log, mul, mulAdd, one, put, sub } from './lanes';
import { batchCount, blocksPerBatch, directions, factorCount, loadings, normals, positions, shocks } from './paths';
import { assetCount, SKELETON, skeletons, SOBOL_BITS } from './paths';

let counter: v128 = i32x4.splat(0);
const HASH = memory.data<u32>([0x21f0aaad, 0x735a2d97, 0x78dde6e4]);

export function seed(word: i32): void {
  const golden: i32 = 0x9e3779b9;
  counter = i32x4(word, word + golden, word + 2 * golden, word + 3 * golden);
}

/** Four more words: the hash of math/random.ts, applied to a Weyl sequence. */
function words(): v128 {
  let x = (counter = i32x4.add(counter, allAt(HASH, 2)));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), allAt(HASH, 0));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), allAt(HASH, 1));
  return v128.xor(x, i32x4.shr_u(x, 15));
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

function skeletonOf(block: i32, slot: i32): usize {
  return skeletons + (usize((block * SKELETON + slot) * factorCount) << 4);
}

/** Draws the skeleton at `slot`, given it at `left` and `right`. A side that is −1 counts as 0. */
export function drawSkeleton(slot: i32, left: i32, right: i32, fraction: f32, deviation: f32): void {
  for (let factor = 0; factor < factorCount; factor++) {
    const numbers = directions + usize(4 * SOBOL_BITS * (slot * factorCount + factor));
    const isSobol = load<i32>(numbers) !== 0;
    for (let batch = 0, block = 0; batch < batchCount; batch++) {
      const shift = i32x4.splat(i32x4.extract_lane(words(), 0));
      for (let k = 0; k < blocksPerBatch; k++, block++) {
        let position = mul(all(deviation), normalOf(isSobol ? v128.xor(sobolWords(numbers, k), shift) : words()));
        if (left >= 0) position = mulAdd(all(1 - fraction), get(skeletonOf(block, left), factor), position);
        if (right >= 0) position = mulAdd(all(fraction), get(skeletonOf(block, right), factor), position);
        put(skeletonOf(block, slot), factor, position);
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

/** Fills `shocks` with the assets' correlated standard normals for the next step. Asset i loads on the first i + 3 factors. */
export function drawShocks(block: i32): void {
  const own = positions + (usize(block * factorCount) << 4);
  const goal = skeletonOf(block, target);
  for (let factor = 0; factor < factorCount; factor++) {
    const noise = mul(all(spread), inline.always(normalOf(inline.always(words()))));
    const move = mulAdd(all(pull), sub(get(goal, factor), get(own, factor)), noise);
    put(own, factor, add(get(own, factor), move));
    put(normals, factor, mul(move, all(perRootTime)));
  }
  const source = normals;
  for (let i = 0; i < assetCount; i += 2) {
    const other = min(i + 1, assetCount - 1);
    const firstRow = loadings + usize(4 * i * factorCount);
    const secondRow = loadings + usize(4 * other * factorCount);
    let first = i32x4.splat(0);
    let second = first;
    for (let factor = 0, end = min(other + 3, factorCount); factor < end; factor++) {
      first = mulAdd(allAt(firstRow, factor), get(source, factor), first);
      second = mulAdd(allAt(secondRow, factor), get(source, factor), second);
    }
    put(shocks, i, first);
    put(shocks, other, second);
  }
}
