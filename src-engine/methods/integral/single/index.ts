/** The `integral` method's short cut for one lognormal asset, where the boundary is a function of time alone. */
import type { Problem } from '../../../job/problem.ts';
import type { Greeks } from '../../../job/result.ts';
import { exercisedGreeks } from '../../greeks.ts';
import type { Figures, Method } from '../../method.ts';
import { explore, priceOf } from './explore.ts';
import { greeksOf } from './greeks.ts';
import { TOLERANCES } from './resolution.ts';
import { solve, type Goal, type Solved } from './solve.ts';
import { amountReceived, isOneLognormalAsset, logRatio, vanillaOf, type Vanilla } from './vanilla.ts';

interface Single {
  vanilla: Vanilla;
  solved: Solved;
  greeks: Greeks | undefined;
}

/** What the short cut found, or else the general solver. */
type State<General> = { single: Single } | { single: null; general: General };

function goalOf({ model, accuracy, notional, outputs }: Problem, vanilla: Vanilla): Goal {
  const [{ spot }] = model.assets;
  const tolerances = TOLERANCES[accuracy];
  const error = (tolerances.price * notional) / amountReceived(vanilla, spot);
  return {
    x: logRatio(vanilla, spot),
    error,
    tolerances,
    greeks: outputs.has('greeks'),
    boundary: outputs.has('boundary'),
  };
}

/** Null unless it can vouch for every figure asked for. */
export function solveSingle(problem: Problem): Single | null {
  const { outputs, payoff, model } = problem;
  const vanilla = outputs.has('bounds') || outputs.has('hedging') ? null : vanillaOf(problem);
  const solved = vanilla && solve(vanilla, goalOf(problem, vanilla));
  if (!solved || !Number.isFinite(solved.quote.value)) return null;
  if (!outputs.has('greeks')) return { vanilla, solved, greeks: undefined };
  const [{ spot }] = model.assets;
  const greeks = solved.quote.exerciseNow ? exercisedGreeks(payoff, [spot]) : greeksOf(vanilla, spot, solved);
  return Number.isFinite(greeks.vega[0] + greeks.rho) ? { vanilla, solved, greeks } : null;
}

function figuresOf(problem: Problem, { vanilla, solved: { quote, sweeps }, greeks }: Single): Figures {
  const [{ spot }] = problem.model.assets;
  const price = priceOf(problem, vanilla, spot, quote);
  const errorEstimate = amountReceived(vanilla, spot) * quote.error;
  const figures = { price, errorEstimate, exerciseNow: quote.exerciseNow, warnings: [], sweeps };
  return greeks ? Object.assign(figures, greeks) : figures;
}

/** The general method, with the short cut tried first. */
export function withSingle<General, Part>(method: Method<General, Part>): Method<State<General>, Part> {
  return {
    ...method,
    objection: (problem) => (vanillaOf(problem) ? undefined : method.objection(problem)),
    reservation: (problem) => (isOneLognormalAsset(problem) ? undefined : method.reservation?.(problem)),

    prepare(problem, progress) {
      progress(0);
      const single = solveSingle(problem);
      return single ? { single } : { single, general: method.prepare(problem, progress) };
    },

    partCount: (problem, state) => (state.single ? 0 : method.partCount(problem, state.general)),

    runPart(problem, state, index, progress) {
      if (state.single) throw new RangeError('one asset is valued without parts');
      return method.runPart(problem, state.general, index, progress);
    },

    finish: (problem, state, parts) =>
      state.single ? figuresOf(problem, state.single) : method.finish(problem, state.general, parts),

    explore: (problem, state, anchors) =>
      state.single
        ? explore(problem, state.single.vanilla, state.single.solved.boundaries)
        : method.explore(problem, state.general, anchors),
  };
}
