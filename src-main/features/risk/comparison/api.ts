/** One option by every method, side by side. */
import type { Edge, MethodName, ViewOf } from '../../../../src-engine/index.ts';
import type { Call } from '../../../platform/dispatcher/api.ts';
import type { TimedResult } from '../../../platform/pool/api.ts';
import type { OptionRequest, OptionValuation, PositionFigures } from '../../book/valuation/api.ts';

export type MethodBoundary =
  | { state: 'pending' }
  /** A European option has none, and a method may fail to draw one. */
  | { state: 'none'; reason: string }
  /** `today` is the edge nearest to today's level. */
  | { state: 'drawn'; view: ViewOf<'time'>; today: Edge | null };

export type MethodRow = { method: MethodName } & (
  | { state: 'running' }
  | { state: 'not-applicable' | 'failed'; reason: string }
  | {
      state: 'valued';
      result: TimedResult;
      figures: PositionFigures;
      standardErrors?: OptionValuation['figures'];
      boundary: MethodBoundary;
    }
);

/** Two methods are further apart than the sum of their error estimates, so at least one estimate is too small. */
export interface Disagreement {
  figure: 'price' | 'boundary';
  methods: [MethodName, MethodName];
  difference: number;
  allowed: number;
}

export interface Comparison {
  /** One for each method there is. */
  rows: MethodRow[];
  disagreements: Disagreement[];
}

export interface ComparisonCalls {
  /** At the option's accuracy, whatever its own method. An event has `comparison` when a row has changed. */
  'comparison.run': Call<OptionRequest, Comparison, { progress: number; comparison?: Comparison }>;
}
