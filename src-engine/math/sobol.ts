/** Sobol points in any dimension, with Matoušek's random linear scrambling and a digital shift. */
import { Random } from './random.ts';

export const BITS = 30;
/** Initial direction numbers are free choices; one fixed stream makes them. */
const DIRECTION_STREAM = 0x50b01;

const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** Over GF(2), with a bit for each coefficient: whether x generates the whole multiplicative group. */
function isPrimitive(polynomial: number): boolean {
  const size = 1 << degreeOf(polynomial);
  let power = 1;
  for (let order = 1; order < size; order++) {
    power <<= 1;
    if (power & size) power ^= polynomial;
    if (power === 1) return order === size - 1;
  }
  return false;
}

function directionNumbers(polynomial: number): number[] {
  const degree = degreeOf(polynomial);
  const random = new Random(DIRECTION_STREAM, polynomial);
  const numbers: number[] = [];
  for (let k = 0; k < BITS; k++) {
    let odd = degree === 0 ? 1 : (random.word() & ((2 << k) - 1)) | 1;
    if (degree > 0 && k >= degree) {
      odd = numbers[k - degree];
      for (let i = 1; i <= degree; i++) if ((polynomial >> (degree - i)) & 1) odd ^= numbers[k - i] << i;
    }
    numbers.push(odd);
  }
  return numbers.map((odd, k) => odd << (BITS - 1 - k));
}

const AXES: number[][] = [directionNumbers(1)];
let lastPolynomial = 1;

/** One dimension's direction numbers, of `BITS` bits. */
export function sobolAxis(index: number): readonly number[] {
  while (AXES.length <= index) {
    lastPolynomial += 2;
    if (isPrimitive(lastPolynomial)) AXES.push(directionNumbers(lastPolynomial));
  }
  return AXES[index];
}

/** Each digit is added to a random choice of the digits after it. */
function scrambled(numbers: number[], random: Random): number[] {
  const columns = Array.from({ length: BITS }, (_, bit) => (1 << bit) | (random.word() & ((1 << bit) - 1)));
  return numbers.map((number) => columns.reduce((sum, column, bit) => ((number >> bit) & 1 ? sum ^ column : sum), 0));
}

/** `count` points in the open unit cube, one after another. A power of two balances best. */
export function sobolPoints(dimension: number, count: number, random: Random): Float64Array {
  const points = new Float64Array(count * dimension);
  for (let k = 0; k < dimension; k++) {
    const numbers = scrambled(sobolAxis(k).slice(0, degreeOf(count) + 1), random);
    let digits = random.word() >>> (32 - BITS);
    for (let i = 0; i < count; i++) {
      points[i * dimension + k] = (digits + 0.5) / 2 ** BITS;
      digits ^= numbers[degreeOf((i + 1) & -(i + 1))];
    }
  }
  return points;
}
