/** The pricing engine: plain data in, plain data out. */
import version from '#engine-version';

/** A hash of the engine's source, so that stored results are not mistaken for current ones. */
export const ENGINE_VERSION: string = version;

export { EngineError, type EngineErrorCode } from './errors.ts';
export { fieldProblems, quote, type FieldProblem } from './job/issues.ts';
export { parseJob } from './job/parse.ts';
export type * from './job/result.ts';
export { ACCURACIES, MAX_ASSETS, METHOD_NAMES } from './job/schema.ts';
export type { Accuracy, Job, JobInput, MethodName, Output } from './job/schema.ts';
export type { Progress } from './methods/method.ts';
export { correlationFault, snapCorrelation } from './models/correlation.ts';
export type { CurveInput } from './models/curve.ts';
export { buildPayoff, intrinsic } from './payoffs/payoff.ts';
export * from './calibration/index.ts';
export { surfaceSkew } from './models/local-vol.ts';
export type { LocalVolSurface } from './models/log-skew.ts';
export { applicableMethods } from './valuation/choose.ts';
export { revalue, type SpotPrice } from './valuation/revalue.ts';
export { finish, prepare, runPart, type Prepared } from './valuation/steps.ts';
export { isLong, PREPARE_SHARE, value, valueWhole } from './valuation/value.ts';
export { view } from './valuation/view.ts';
export { availableViews } from './views/draw.ts';
export type * from './views/types.ts';
