/** The `layer` method: the boundary of a lognormal basket put from a single-layer potential. */
import { hasLocalVolatility } from '../../models/model.ts';
import type { Problem } from '../../job/problem.ts';
import { buildBasket, frontFixingObjection } from '../front-fixing/basket.ts';
import { methodFrom } from '../front-fixing/method.ts';
import { potentialNear } from './potential.ts';
import { solveLayer, layerWork } from './iteration.ts';
import { anisotropy } from './transition.ts';

const MOST_ASSETS = 2;
/** The number of rays grows in proportion. */
const MOST_ANISOTROPY = 25;

function objection(problem: Problem): string | undefined {
  const unfit = frontFixingObjection(problem, MOST_ASSETS);
  if (unfit) return unfit;
  if (problem.payoff.sign > 0) return 'values puts only, and this is a call';
  if (hasLocalVolatility(problem.model)) return 'cannot value local volatility';
  if (anisotropy(buildBasket(problem)) <= MOST_ANISOTROPY) return undefined;
  return 'needs a transition density, which a correlation near ±1 or a volatility near 0 rules out here';
}

export const layer = methodFrom(objection, {
  name: 'layer',
  fitsInTime: true,
  work: layerWork,
  solve: solveLayer,
  valueNear: potentialNear,
});
