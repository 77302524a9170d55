/**
 * The service's contract, as types alone: the only part of src-main that the screens may import.
 * Rates, yields and volatilities are decimals (5% is 0.05). Amounts are in the portfolio's currency.
 */
export type * from './api/calibrations.ts';
export type * from './api/call.ts';
export type * from './api/calls.ts';
export type * from './api/chains.ts';
export type * from './api/imports.ts';
export type * from './api/comparison.ts';
export type * from './api/scenarios.ts';
export type * from './api/reports.ts';
export type * from './api/positions.ts';
export type * from './api/protocol.ts';
export type * from './api/risk.ts';
export type * from './api/what-if.ts';
export type * from './api/workspace.ts';
export type * from '../src-engine/job/result.ts';
export type * from '../src-engine/views/types.ts';
export type { Accuracy, MethodName } from '../src-engine/index.ts';
