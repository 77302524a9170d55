import type { Result } from '../../../src-engine/index.ts';

/** The engine's result: for one option on one unit of the underlying, in the engine's units. */
export type TimedResult = Result & { elapsedMs: number };
