/**
 * European prices under Heston's model, by Lewis's formula against Black's at the same mean variance. With φ the
 * characteristic function of ln(S_T/F) at u − i/2, and x = ln(F/K), the undiscounted price is
 *
 *     Black + (√(FK)/π) ∫₀^∞ Re[e^{iux} (φ_Black(u) − φ(u))] / (u² + ¼) du
 *
 * The difference has no poles, so equal steps converge geometrically.
 */
import { timeValue } from './black.ts';

export interface Heston {
  initial: number;
  mean: number;
  speed: number;
  volOfVol: number;
  correlation: number;
}

/** Equal steps repeat the price at a distance in x. That is put this many deviations beyond the farthest strike. */
const ALIAS_DEVIATIONS = 16;
/** The integral stops where its remainder, as a fraction of the forward, is about this. */
const REMAINDER = 1e-10;
const MOST_NODES = 6000;

type Complex = readonly [real: number, imaginary: number];

const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

function over(a: Complex, b: Complex): Complex {
  const size = b[0] * b[0] + b[1] * b[1];
  return times(a, [b[0] / size, -b[1] / size]);
}

function exp(real: number, imaginary: number): Complex {
  const size = Math.exp(real);
  return [size * Math.cos(imaginary), size * Math.sin(imaginary)];
}

/** For a real part above zero. */
function root(real: number, imaginary: number): Complex {
  const first = Math.sqrt((Math.sqrt(real * real + imaginary * imaginary) + real) / 2);
  return [first, imaginary / (2 * first)];
}

/** In the form whose logarithm stays on its principal branch (Albrecher, Mayer, Schoutens and Tistaert). */
function characteristic({ initial, mean, speed, volOfVol, correlation }: Heston, time: number, u: number): Complex {
  const square = volOfVol * volOfVol;
  const b: Complex = [speed - (correlation * volOfVol) / 2, -correlation * volOfVol * u];
  const d = root(b[0] * b[0] - b[1] * b[1] + square * (u * u + 0.25), 2 * b[0] * b[1]);
  const less: Complex = [b[0] - d[0], b[1] - d[1]];
  const g = over(less, [b[0] + d[0], b[1] + d[1]]);
  const decay = exp(-d[0] * time, -d[1] * time);
  const decayed = times(g, decay);
  const left: Complex = [1 - decayed[0], -decayed[1]];
  const ofInitial = over(times(less, [1 - decay[0], -decay[1]]), left);
  const ratio = over(left, [1 - g[0], -g[1]]);
  const ofMean = [
    less[0] * time - Math.log(ratio[0] * ratio[0] + ratio[1] * ratio[1]),
    less[1] * time - 2 * Math.atan2(ratio[1], ratio[0]),
  ];
  const part = (k: number): number => (initial * ofInitial[k] + speed * mean * ofMean[k]) / square;
  return exp(part(0), part(1));
}

/** For each strike, the undiscounted value above max(±(F − K), 0). */
export function hestonTimeValues(heston: Heston, time: number, forward: number, strikes: readonly number[]): number[] {
  const { initial, mean, speed, volOfVol } = heston;
  const memory = -Math.expm1(-speed * time) / speed;
  const variance = mean * time + (initial - mean) * memory;
  const places = strikes.map((strike) => Math.log(forward / strike));
  // The tails are exponential, with a scale near volOfVol times the time over which the variance remembers.
  const spread = Math.sqrt(variance) + volOfVol * memory;
  const step = (2 * Math.PI) / (Math.max(...places.map(Math.abs)) + ALIAS_DEVIATIONS * spread);
  const [reals, imaginaries]: number[][] = [[], []];
  for (let n = 0; n < MOST_NODES; n++) {
    const u = n * step;
    const [real, imaginary] = characteristic(heston, time, u);
    const black = Math.exp((-variance * (u * u + 0.25)) / 2);
    const weight = (n === 0 ? step / 2 : step) / (u * u + 0.25);
    reals.push(weight * (black - real));
    imaginaries.push(-weight * imaginary);
    if (black + Math.abs(real) + Math.abs(imaginary) < REMAINDER * u) break;
  }
  return strikes.map((strike, i) => {
    // Horner's rule in e^{i·step·x}.
    const [cos, sin] = exp(0, step * places[i]);
    let [real, imaginary] = [0, 0];
    for (let n = reals.length - 1; n >= 0; n--) {
      const turned = real * cos - imaginary * sin;
      imaginary = real * sin + imaginary * cos + imaginaries[n];
      real = turned + reals[n];
    }
    return timeValue(forward, strike, Math.sqrt(variance)) + (Math.sqrt(forward * strike) * real) / Math.PI;
  });
}
