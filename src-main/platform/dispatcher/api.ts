/** The shape of one call of the service. */
import type { Problem } from '../../common/failure.ts';

export interface Call<Input, Output, Event = never> {
  input: Input;
  output: Output;
  /** Sent any number of times before the output. */
  event: Event;
}

export interface Id {
  id: number;
}

export type Nothing = Record<string, never>;

/** `problems` stop a save; `warnings`, such as a name that the calibration lacks, do not. */
export interface Checked {
  problems: Problem[];
  warnings: Problem[];
}

/** A table of calls, by name. */
export type CallTable<Calls> = Record<keyof Calls, Call<unknown, unknown, unknown>>;
