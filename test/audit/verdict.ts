/** What a bracket around the true value says of a price and its error estimate. */
import type { Accuracy, MethodName } from '../../src-engine/index.ts';
import type { Bracket } from './references/index.ts';
import { notionalOf, type Option } from './references/terms.ts';

/** As docs/accuracy.md states them: per 100 at `standard`, for one, two, three and more state variables. */
const TARGETS: Record<MethodName, number[]> = {
  integral: [0.001, 0.001, 0.001, 0.005],
  projection: [0.001, 0.001, 0.003, 0.005],
  obstacle: [0.001, 0.001, 0.005],
  regression: [0.005],
  'front-fixed': [0.001],
  layer: [0.001],
};
const FACTORS: Record<Accuracy, number> = { fast: 10, standard: 1, high: 0.1 };
const ONE_NAME_INTEGRAL_AT_HIGH = 1e-7;

/** Against the notional, or the price if that is larger. */
export function targetOf(option: Option, method: MethodName, accuracy: Accuracy, price: number): number {
  const { assets, variance } = option.market;
  const size = assets.length + (variance ? 1 : 0);
  const row = TARGETS[method];
  const isSharpest = method === 'integral' && size === 1 && accuracy === 'high';
  const per100 = isSharpest ? ONE_NAME_INTEGRAL_AT_HIGH : FACTORS[accuracy] * row[Math.min(size, row.length) - 1];
  return (per100 / 100) * Math.max(notionalOf(option), price);
}

export interface Priced {
  price: number;
  errorEstimate: number;
  target: number;
  warned: boolean;
}

export type Finding = 'within' | 'beyond' | 'inconclusive';

export interface Verdict {
  oneEstimate: Finding;
  threeEstimates: Finding;
  /** A price with a warning counts as within. */
  twoTargets: Finding;
  /** The least that the error can be, in estimates. */
  ratio: number;
}

/** A limit is passed or kept only if it is so wherever in the bracket the true value lies. */
export function judge({ price, errorEstimate, target, warned }: Priced, { low, high }: Bracket): Verdict {
  const least = Math.max(low - price, price - (high ?? Infinity), 0);
  const most = Math.max(price - low, (high ?? Infinity) - price);
  const against = (limit: number): Finding => (most <= limit ? 'within' : least > limit ? 'beyond' : 'inconclusive');
  return {
    oneEstimate: against(errorEstimate),
    threeEstimates: against(3 * errorEstimate),
    twoTargets: warned ? 'within' : against(2 * target),
    ratio: least === 0 ? 0 : least / errorEstimate,
  };
}

export const fails = ({ threeEstimates, twoTargets }: Verdict): boolean =>
  threeEstimates === 'beyond' || twoTargets === 'beyond';
