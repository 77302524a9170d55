/**
 * `invalid-job`: the input is wrong. `unsupported`: it is valid, but the method cannot do it.
 * `not-converged`: the method tried and does not trust its answer.
 */
export type EngineErrorCode = 'invalid-job' | 'unsupported' | 'not-converged';

/** A refusal. Its message is written for the person who made the job. */
export class EngineError extends Error {
  override readonly name = 'EngineError';
  readonly code: EngineErrorCode;
  /** Why the method that was asked for by name gave no answer, reading on from that name. */
  readonly objection?: string;

  constructor(code: EngineErrorCode, message: string, objection?: string) {
    super(message);
    this.code = code;
    this.objection = objection;
  }
}
