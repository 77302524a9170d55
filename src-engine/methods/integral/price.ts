/** Today's price from a solved boundary. */
import type { Fineness } from './bundle.ts';
import { BundleMaker } from './bundle.ts';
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
const STANDARD_ERRORS = 2;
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

export function priceToday(
  setting: Setting,
  surface: Surface | null,
  fineness: Fineness,
  tolerance: number,
  stream: number,
): Priced {
  const origin = { time: 0, point: setting.today };
  const representation = new Representation(setting, surface, fineness, stream);
  const count = europeanScramblings(setting);
  const quasiRandomPoints = Math.max(fineness.quasiRandomPoints, EUROPEAN_POINTS[setting.problem.accuracy]);
  const withoutExercise = new Representation(setting, null, { ...fineness, quasiRandomPoints }, quasiRandomPoints);
  const samples = Array.from(
    { length: count },
    (_, variant) => withoutExercise.atExpiry(origin, 'value', variant).value,
  );
  const european = samples.reduce((sum, sample) => sum + sample) / count;
  const squares = samples.reduce((sum, sample) => sum + (sample - european) ** 2, 0);
  const { nodes, error } = scoutTimeRule(setting, surface, origin, fineness, tolerance);
  return {
    european: Math.max(european, 0),
    premium: Math.max(representation.premium(origin, nodes), 0),
    quadratureError: error + STANDARD_ERRORS * Math.sqrt(squares / Math.max(count * (count - 1), 1)),
    timeNodes: nodes,
  };
}
