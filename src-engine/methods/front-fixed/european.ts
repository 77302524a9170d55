/**
 * The European put, on a grid fixed at the strike: ℓ = s(τ)·ζ. It carries the payoff's kink, which would otherwise
 * lie inside the front-fixed domain wherever the boundary starts away from the strike.
 */
import { addScaled } from '../../math/matrix.ts';
import type { Axis } from '../../math/stencils.ts';
import { discountsAt, forwardSale, type Basket } from '../front-fixing/basket.ts';
import type { MixGrid } from '../front-fixing/mix-grid.ts';
import type { SolverContext } from '../front-fixing/solver.ts';
import { ImplicitStep } from './implicit.ts';
import { Operator } from './operator.ts';
import { remember, scaleAt, type Step } from './steps.ts';

/** How far a step shrinks the error of its prediction. The boundary depends on the far tail of the solution. */
const TOLERANCE = { early: 1e-6, later: 1e-3 };

/** The value and the slope by ℓ of the European option opposite to the basket's, where it is out of the money. */
export type Opposite = (line: number, logLevel: number) => [value: number, slope: number];

export class European {
  private readonly basket: Basket;
  private readonly grid: MixGrid;
  private readonly axis: Axis;
  private readonly implicit: ImplicitStep;
  /** Latest first. */
  private puts: Float64Array[];
  private calls: Float64Array[];
  private scales = [0];

  constructor(context: SolverContext, axis: Axis) {
    this.basket = context.basket;
    this.grid = context.grid;
    this.axis = axis;
    this.implicit = new ImplicitStep(new Operator(context, axis));
    this.puts = this.calls = [new Float64Array(this.implicit.operator.size)];
  }

  get values(): { put: Float64Array; call: Float64Array } {
    return { put: this.puts[0], call: this.calls[0] };
  }

  private forwards(timeToExpiry: number, scale: number): Float64Array {
    const { nodes } = this.axis;
    const discounts = discountsAt(this.basket, timeToExpiry);
    const values = new Float64Array(this.implicit.operator.size);
    this.grid.shares.forEach((shares, line) => {
      nodes.forEach((node, k) => {
        values[line * nodes.length + k] = forwardSale(discounts, { logLevel: scale * node, shares });
      });
    });
    return values;
  }

  /** Above the strike the put's values, and below it the call's with what they lack of the put's. */
  private spliced(put: Float64Array, call: Float64Array, parity: Float64Array): Float64Array {
    const count = this.axis.nodes.length;
    for (let start = 0; start < put.length; start += count) {
      for (let at = start; at < start + (count - 1) / 2; at++) put[at] = call[at] + parity[at];
    }
    return put;
  }

  /** The difference equation is imposed on whichever option is out of the money, so that its errors are small too. */
  advance(step: Step): void {
    const { implicit, puts, calls } = this;
    const scale = scaleAt(this.basket, step.timeToExpiry);
    const origin = new Float64Array(this.grid.shares.length);
    const motion = { origin, scale: step.rateOf(scale, this.scales) };
    implicit.operator.assemble(step.period, step.timeToExpiry, { origin, scale }, motion);
    const forwards = this.forwards(step.timeToExpiry, scale);
    const known = this.spliced(step.known(puts), step.known(calls), implicit.leftSide(step.weight, forwards));
    const put = this.spliced(step.predict(puts), step.predict(calls), forwards);
    implicit.solve(step.weight, known, put, step.isEarly ? TOLERANCE.early : TOLERANCE.later);
    const call = put.slice();
    addScaled(call, -1, forwards);
    this.puts = remember(puts, put);
    this.calls = remember(calls, call);
    this.scales = remember(this.scales, scale);
  }

  /** As it stands now. */
  get opposite(): Opposite {
    const { axis } = this;
    const [[scale], [values]] = [this.scales, this.basket.side > 0 ? this.calls : this.puts];
    const slopes = axis.differentiate(1, values, 1, values.slice());
    return (line, logLevel) => {
      const [start, place] = [line * axis.nodes.length, logLevel / scale];
      if (!(Math.abs(place) < -axis.nodes[0])) return [0, 0];
      return [axis.valueAt(values, start, place), axis.valueAt(slopes, start, place) / scale];
    };
  }
}
