/** Today's price from a solved boundary. */
import { estimateOf, type Estimate } from '../../simulation/statistics.ts';
import { scrambles, type Fineness } from './lines/rules.ts';
import { Representation, type Origin } from './representation.ts';
import { priceTolerance, SCOUTING, type Resolution } from './resolution.ts';
import type { Setting } from './setting.ts';
import type { Surface } from './surface/surface.ts';
import type { TimeNode } from './time-rule.ts';

export interface Premium {
  premium: number;
  timeError: number;
  timeNodes: TimeNode[];
}

export interface Priced extends Premium {
  european: number;
  /** Its noise, where the lines are scrambled. */
  europeanNoise: number;
}

/** The European part is most of the price and costs one time node, so it is averaged over this many scramblings. */
const EUROPEAN_SCRAMBLINGS = 16;
/** The least in each. The low rungs share them, so that their noise does not call for a finer boundary. */
const EUROPEAN_POINTS = { fast: 128, standard: 512, high: 2048 };
/**
 * They are quadrupled until this many standard errors are within this share of the tolerance,
 * or points times legs reach the limit.
 */
const STANDARD_ERRORS = 2;
const EUROPEAN_SHARE = 0.4;
const MOST_EUROPEAN_WORK = 2e5;
/** Each span of the time integral is held to this share of the price's tolerance. */
const SPAN_SHARE = 0.02;

export function europeanScramblings({ diffusion, expiry }: Setting): number {
  return scrambles(diffusion.between(0, expiry)) ? EUROPEAN_SCRAMBLINGS : 1;
}

/** In many legs the time nodes come from a pass with few lines. Its integrand is no smoother than the true one. */
export function premiumAt(setting: Setting, representation: Representation, origin: Origin): Premium {
  const scout = setting.legs.assetCount > 3 ? representation.coarsened(SCOUTING) : representation;
  const { nodes, value, error } = scout.timeRule(origin, SPAN_SHARE * priceTolerance(setting));
  const premium = scout === representation ? value : representation.premium(origin, nodes);
  return { premium: Math.max(premium, 0), timeError: error, timeNodes: nodes };
}

/** Prices the rungs of one ladder. */
export class Pricer {
  private readonly setting: Setting;
  private readonly origin: Origin;
  /** By the points in each scrambling. */
  private readonly scrambled = new Map<number, Estimate>();

  constructor(setting: Setting) {
    this.setting = setting;
    this.origin = { time: 0, point: setting.today };
  }

  /** A price that is only there to be compared with a `finer` one takes that one's time nodes. */
  price(surface: Surface | null, { pricing, index }: Resolution, finer?: Priced): Priced {
    const { setting, origin } = this;
    const representation = new Representation(setting, surface, pricing, index);
    const { mean, error } =
      europeanScramblings(setting) > 1
        ? this.scrambledEuropean(pricing)
        : { mean: representation.atExpiry(origin, 'value').value, error: 0 };
    const premium = finer
      ? { ...finer, premium: Math.max(representation.premium(origin, finer.timeNodes), 0) }
      : premiumAt(setting, representation, origin);
    return { ...premium, european: Math.max(mean, 0), europeanNoise: STANDARD_ERRORS * error };
  }

  private scrambledEuropean(fineness: Fineness): Estimate {
    const { setting, origin, scrambled } = this;
    const least = Math.max(fineness.quasiRandomPoints, EUROPEAN_POINTS[setting.problem.accuracy]);
    for (let points = least; ; points *= 4) {
      const representation = new Representation(setting, null, { ...fineness, quasiRandomPoints: points }, points);
      const valueOf = (_: unknown, variant: number): number => representation.atExpiry(origin, 'value', variant).value;
      const estimate = scrambled.get(points) ?? estimateOf(Array.from({ length: EUROPEAN_SCRAMBLINGS }, valueOf));
      scrambled.set(points, estimate);
      const exhausted = 4 * points * setting.legs.count > MOST_EUROPEAN_WORK;
      if (STANDARD_ERRORS * estimate.error <= EUROPEAN_SHARE * priceTolerance(setting) || exhausted) return estimate;
    }
  }
}
