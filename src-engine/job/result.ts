/** What a valuation returns. Every figure is for one option on one unit of the underlying. */
import type { MethodName } from './schema.ts';

export interface Greeks {
  delta: number[];
  gamma: number[][];
  /** By calendar time, per year. */
  theta: number;
  /** Per 1.00 parallel move of each asset's volatility. */
  vega: number[];
  /** Per 1.00 parallel move of the rate. */
  rho: number;
  /** Per 1.00 move of a pair's correlation, both entries moving; zero on the diagonal. */
  correlationRisk: number[][];
}

/** The level F of Σ wᵢSᵢ at which exercise starts, with its derivatives. For baskets with positive weights. */
export interface BoundaryGreeks {
  level: number;
  /** By calendar time, per year. */
  dTime: number;
  /** By the angles xⱼ = wⱼSⱼ / Σ wᵢSᵢ, j = 2…n. */
  gradient: number[];
  hessian: number[][];
}

/** The nearest edge of today's exercise region when some assets move together by one percentage. */
export interface Trigger {
  /** The assets that move: all of them, or one side of a spread. */
  assets: number[];
  /** The relative move that reaches the edge: −0.2 is a fall of 20%. Inside the region, the move that leaves it. */
  move: number;
  /** The payoff's underlying level there. */
  level: number;
}

/** The next moment at which there is a boundary at today's mix, and the edge there that is nearest to the strike. */
export interface NextBoundary extends Trigger {
  /** Years from today. */
  time: number;
  /** How far `level` may be off. */
  error: number;
  /** The side of `level` on which exercising is then optimal. */
  side: 'below' | 'above';
  /** The assets that go ex-dividend at `time`, if any. */
  exDividend: number[];
  /** Whether the moment is the last one before they do, as for a call. Otherwise their dividends are already out. */
  eve: boolean;
}

/** One pass of the fixed-point iteration for the boundary. */
export interface Sweep {
  /** Counts the discretisations from 0, each finer than the last. */
  refinement: number;
  /** The largest relative change of the boundary and its derivatives, weighted to vanish at expiry. */
  change: number;
}

/** A figure is null where there is none, or where the method cannot vouch for it; a warning or a note says which. */
export type BoundarySummary = { [K in keyof BoundaryGreeks]: BoundaryGreeks[K] | null } & {
  trigger: Trigger | null;
  /** Null where there is a boundary today, and where none follows before the expiry. */
  next: NextBoundary | null;
  /** Whether it is known that there is no boundary at today's mix, today or at any time before the expiry. */
  heldToExpiry: boolean;
  /** Why a derivative of the boundary is missing. These sentences do not qualify the price, its Greeks or the level. */
  notes: string[];
  /** Empty for a method that does not iterate. */
  sweeps: Sweep[];
};

/** Simulated bounds on the price, with their standard errors. */
export interface Bounds {
  lower: number;
  upper: number;
  lowerError: number;
  upperError: number;
}

export interface Histogram {
  /** One more than there are bins. */
  edges: number[];
  /** The fraction of all paths in each bin. */
  shares: number[];
}

/** The profit, in today's money, of holding the option, hedging its delta and exercising at the boundary. */
export interface HedgeError {
  rebalancing: 'daily' | 'weekly';
  mean: number;
  standardDeviation: number;
  /** The 5% and 95% quantiles. */
  low: number;
  high: number;
  histogram: Histogram;
}

/** What following the computed policy looks like on simulated paths, under the pricing measure. */
export interface Hedging {
  paths: number;
  errors: HedgeError[];
  earlyExercise: {
    probability: number;
    /** Years from today, given early exercise; null if it never happens. */
    meanTime: number | null;
    timing: Histogram;
  };
}

export interface Result extends Partial<Greeks> {
  price: number;
  /** An estimate of the price's absolute numerical error, from this computation. */
  errorEstimate: number;
  exerciseNow: boolean;
  method: MethodName;
  /** Why that method ran, as a sentence. */
  methodReason: string;
  warnings: string[];
  /** Standard errors of the Greeks, where they are simulated: the sampling error alone. */
  greekErrors?: Greeks;
  /** From `regression`: each Greek's measured discretisation error, as the root of the sum of squares over its entries. */
  greekBias?: Record<keyof Greeks, number>;
  boundary?: BoundarySummary;
  bounds?: Bounds;
  hedging?: Hedging;
}
