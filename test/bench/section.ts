/** What the benchmark knows of one of its sections. */
import type * as Engine from '../../src-engine/index.ts';
import type { QuantLib } from './quantlib.ts';
import type { Timing } from './timing.ts';

/** `Y` is the yardstick's time. A plain ratio's unit says what it compares, as in `× as fast as QuantLib`. */
export type Unit = 'Y' | 'ms' | 'MB' | `× ${string}`;

/** The figure by which a row is judged, and the limit that it should keep, if it has one. */
export interface Score {
  value: number;
  unit: Unit;
  atMost?: number;
  atLeast?: number;
}

/** A time, and the absolute error against the reference that it bought. */
export interface Effort {
  ms: number;
  error?: number;
}

export interface Row {
  job: string;
  ours?: Effort;
  quantLib?: Effort;
  score?: Score;
  /** Why the target is missed whatever the score: too large an error, say, or positions that were not valued. */
  fault?: string;
}

/** Lines on logarithmic axes. */
export interface Chart {
  /** Of the picture's file, without its ending. */
  name: string;
  xTitle: string;
  yTitle: string;
  lines: { name: string; points: [number, number][] }[];
}

export interface Findings {
  rows: Row[];
  /** Sentences on what this run found, printed under the rows. The method belongs in docs/performance.md. */
  notes?: string[];
  chart?: Chart;
  /** Markdown for the section's block in the README, if it has one. */
  headline?: string;
}

export interface Bench {
  /** The engine as it is built and shipped. */
  engine: typeof Engine;
  quantLib: QuantLib;
  /** The current build: its `main` folder, and its `renderer` folder for a section that asks for the screens. */
  buildFolder: string;
  /** A new empty folder, removed when the run ends. */
  temporaryFolder(): string;
  /** The time that counts: the wall's, or with `--cpu` the processor's. */
  ms(timing: Timing): number;
  /** Y in milliseconds, measured once in a run. */
  yardstick(): Promise<number>;
}

export interface Section {
  /** Selects it on the command line. */
  name: string;
  title: string;
  needsScreens?: boolean;
  run(bench: Bench): Promise<Findings>;
}
