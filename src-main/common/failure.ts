/** The one shape in which every host reports a failure. */
import type { EngineErrorCode } from '../../src-engine/index.ts';

export type ErrorCode =
  | EngineErrorCode
  | 'invalid-input'
  | 'not-found'
  /** A file cannot be read as the kind it should be. */
  | 'bad-file'
  /** A file can be read in more than one way, and an option must settle it. */
  | 'ambiguous-file'
  | 'expired'
  /** The calibration lacks a name that the position needs. */
  | 'missing-market'
  | 'cancelled'
  | 'worker-failed'
  | 'storage'
  | 'internal';

export interface Problem {
  /** A path into the call's input: `terms.legs[1].weight`. */
  field: string;
  /** A sentence that names the field and the value. */
  message: string;
  /** A few words to show beside the field: "Must be above 0". */
  hint: string;
}

export interface ServiceFailure {
  code: ErrorCode;
  message: string;
  /** Empty unless particular fields are at fault. */
  problems: Problem[];
}
