/** The `integral` method's short cut for one lognormal asset, where the boundary is a function of time alone. */
import { withOutputs, type Problem } from '../../../job/problem.ts';
import type { Greeks } from '../../../job/result.ts';
import { priceTarget } from '../../accuracy.ts';
import { exercisedGreeks } from '../../greeks.ts';
import type { Figures, Method } from '../../method.ts';
import { explore, priceOf } from './explore.ts';
import { greeksOf } from './greeks.ts';
import { solve, type Goal, type Solved } from './solve.ts';
import { amountReceived, isPlain, logRatio, vanillaOf, type Vanilla } from './vanilla.ts';

interface Single {
  vanilla: Vanilla;
  solved: Solved;
  greeks: Greeks | undefined;
}

/** The general solver runs if the short cut found nothing, and beside it for the simulations. */
interface State<General> {
  single: Single | null;
  general: { state: General } | null;
}

function goalOf(problem: Problem, vanilla: Vanilla): Goal {
  const { model, accuracy, outputs } = problem;
  const [{ spot }] = model.assets;
  const error = priceTarget('integral', problem) / amountReceived(vanilla, spot);
  return {
    x: logRatio(vanilla, spot),
    error,
    accuracy,
    greeks: outputs.has('greeks'),
    boundary: outputs.has('boundary'),
  };
}

/** Null unless every figure asked for meets its tolerance. */
export function solveSingle(problem: Problem): Single | null {
  const { outputs, payoff, model } = problem;
  const vanilla = vanillaOf(problem);
  const solved = vanilla && solve(vanilla, goalOf(problem, vanilla));
  if (!solved || !Number.isFinite(solved.valuation.value)) return null;
  if (!outputs.has('greeks')) return { vanilla, solved, greeks: undefined };
  const [{ spot }] = model.assets;
  const greeks = solved.valuation.exerciseNow ? exercisedGreeks(payoff, [spot]) : greeksOf(vanilla, spot, solved);
  return Number.isFinite(greeks.vega[0] + greeks.rho) ? { vanilla, solved, greeks } : null;
}

function figuresOf(problem: Problem, { vanilla, solved: { valuation, sweeps }, greeks }: Single): Figures {
  const [{ spot }] = problem.model.assets;
  const price = priceOf(problem, vanilla, spot, valuation);
  const errorEstimate = amountReceived(vanilla, spot) * valuation.error;
  const figures = { price, errorEstimate, exerciseNow: valuation.exerciseNow, warnings: [], sweeps };
  return greeks ? Object.assign(figures, greeks) : figures;
}

/** What is left for the general solver. */
function restOf(problem: Problem, single: Single | null): Problem {
  if (!single) return problem;
  const outputs = [...problem.outputs].filter((output) => output !== 'greeks');
  return withOutputs(problem, outputs);
}

function required<General>({ general }: State<General>): General {
  if (!general) throw new RangeError('the general solver has no share in this valuation');
  return general.state;
}

/** The general method, with the short cut tried first. */
export function withSingle<General, Part>(method: Method<General, Part>): Method<State<General>, Part> {
  return {
    ...method,
    objection: (problem) => (isPlain(problem) ? undefined : method.objection(problem)),
    reservation: (problem) => (isPlain(problem) ? undefined : method.reservation?.(problem)),

    prepare(problem, progress) {
      progress(0);
      const single = solveSingle(problem);
      const isDone = single && !problem.outputs.has('bounds') && !problem.outputs.has('hedging');
      return { single, general: isDone ? null : { state: method.prepare(restOf(problem, single), progress) } };
    },

    missedBy: (problem, { single, general }) =>
      !single && general ? method.missedBy?.(problem, general.state) : undefined,

    partCount: (problem, { single, general }) =>
      general ? method.partCount(restOf(problem, single), general.state) : 0,

    runPart: (problem, state, index, progress) =>
      method.runPart(restOf(problem, state.single), required(state), index, progress),

    finish(problem, state, parts) {
      const { single, general } = state;
      if (!single) return method.finish(problem, required(state), parts);
      const figures = figuresOf(problem, single);
      if (!general) return figures;
      const { bounds, hedging } = method.finish(restOf(problem, single), general.state, parts);
      return { ...figures, ...(bounds && { bounds }), ...(hedging && { hedging }) };
    },

    explore: (problem, state, anchors) =>
      state.single
        ? explore(problem, state.single.vanilla, state.single.solved.boundaries)
        : method.explore(problem, required(state), anchors),
  };
}
