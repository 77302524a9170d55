/**
 * The paper's graph condition (GG), tested from the inputs. Exercising earns the carry Σ_received qⱼyⱼ − Σ_paid qⱼyⱼ.
 * The exercise region is convex, so it is {P/R ≤ f(time, mix)} exactly when it reaches down to P = 0 at every mix.
 */
import type { Problem } from '../../../job/problem.ts';
import { curveKnots } from '../../../models/model.ts';
import { PAID, RECEIVED, type Legs } from './legs.ts';

/** A stretch of calendar time. */
export interface Interval {
  start: number;
  end: number;
}

/** An interval in which none of the legs' curves changes. */
export interface LegPeriod extends Interval {
  /** `never`: the carry cannot pay in the money. `graph`: (GG) holds. `irregular`: it may not. */
  exercise: 'never' | 'graph' | 'irregular';
}

function yieldsOn(legs: Legs, side: number, time: number): number[] {
  return legs.yields.filter((_, j) => legs.side[j] === side).map((curve) => curve.at(time));
}

function exerciseAt(legs: Legs, time: number): LegPeriod['exercise'] {
  const received = yieldsOn(legs, RECEIVED, time);
  const paid = yieldsOn(legs, PAID, time);
  const bestReceived = Math.max(...received);
  if (bestReceived <= Math.min(0, ...paid)) return 'never';
  if (Math.min(...received) < 0) return 'irregular';
  return bestReceived > 0 || Math.max(...paid) < 0 ? 'graph' : 'irregular';
}

export function periodsOf({ model, expiry, exercise }: Problem, legs: Legs): LegPeriod[] {
  const starts = [0, ...curveKnots(model)];
  let exercisableEarlier = false;
  return starts.map((start, k) => {
    let kind = exercise.style === 'american' ? exerciseAt(legs, start) : 'never';
    // A received leg that will grow is a reason to wait even at P = 0.
    if (exercisableEarlier && Math.min(...yieldsOn(legs, RECEIVED, start)) < 0) kind = 'irregular';
    exercisableEarlier ||= kind !== 'never';
    return { start, end: starts.at(k + 1) ?? expiry, exercise: kind };
  });
}
