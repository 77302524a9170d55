/** Today's price from a solved boundary. */
import { estimateOf, type Estimate } from '../../simulation/statistics.ts';
import { BundleMaker, type Fineness } from './bundle.ts';
import { Representation, type Origin } from './representation.ts';
import { SCOUTING } from './resolution.ts';
import type { Setting } from './setting.ts';
import type { Surface } from './surface/surface.ts';
import type { TimeNode } from './time-rule.ts';

export interface Priced {
  european: number;
  premium: number;
  /** Of the time quadrature and, where the lines are scrambled, of the European part. */
  quadratureError: number;
  timeNodes: TimeNode[];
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
  return BundleMaker.scrambles(diffusion.between(0, expiry)) ? EUROPEAN_SCRAMBLINGS : 1;
}

/** Time nodes from a pass with few lines. Its integrand is no smoother than the true one, so they are enough. */
export function scoutTimeRule(
  setting: Setting,
  surface: Surface | null,
  origin: Origin,
  fineness: Fineness,
  tolerance: number,
) {
  const scouting = setting.legs.assetCount > 3 ? { ...fineness, ...SCOUTING } : fineness;
  return new Representation(setting, surface, scouting).timeRule(origin, SPAN_SHARE * tolerance);
}

function europeanPart(setting: Setting, fineness: Fineness, tolerance: number): Estimate {
  const origin = { time: 0, point: setting.today };
  const count = europeanScramblings(setting);
  const least = Math.max(fineness.quasiRandomPoints, EUROPEAN_POINTS[setting.problem.accuracy]);
  for (let quasiRandomPoints = least; ; quasiRandomPoints *= 4) {
    const representation = new Representation(setting, null, { ...fineness, quasiRandomPoints }, quasiRandomPoints);
    const { mean, error } = estimateOf(
      Array.from({ length: count }, (_, variant) => representation.atExpiry(origin, 'value', variant).value),
    );
    const exhausted = 4 * quasiRandomPoints * setting.legs.count > MOST_EUROPEAN_WORK;
    if (STANDARD_ERRORS * error <= EUROPEAN_SHARE * tolerance || exhausted)
      return { mean, error: STANDARD_ERRORS * error };
  }
}

export function priceToday(
  setting: Setting,
  surface: Surface | null,
  fineness: Fineness,
  tolerance: number,
  stream: number,
): Priced {
  const origin = { time: 0, point: setting.today };
  const european = europeanPart(setting, fineness, tolerance);
  const { nodes, error } = scoutTimeRule(setting, surface, origin, fineness, tolerance);
  return {
    european: Math.max(european.mean, 0),
    premium: Math.max(new Representation(setting, surface, fineness, stream).premium(origin, nodes), 0),
    quadratureError: error + european.error,
    timeNodes: nodes,
  };
}
