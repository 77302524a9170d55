/** Seeded random numbers: Blackman and Vigna's xoshiro128**, with Marsaglia's polar method for normals. */

/** Scatters the bits of a 32-bit word. */
function scatter(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by));
const GOLDEN_STEP = 0x9e3779b9;

export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = NaN;

  /** Each list of whole numbers, such as a job's seed, a purpose and a batch, names an independent stream. */
  constructor(...stream: number[]) {
    for (let k = 0; k < 4; k++) {
      this.state[k] = stream.reduce((hash, key) => scatter((hash ^ key) + GOLDEN_STEP), scatter(k + 1));
    }
  }

  /** 32 random bits. */
  word(): number {
    const s = this.state;
    const output = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return output;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return ((this.word() >>> 0) + 0.5) / 2 ** 32;
  }

  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = y * scale;
      return x * scale;
    }
  }
}
