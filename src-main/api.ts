/**
 * The service's contract, as types alone. Besides common/, it is the only part of src-main that the screens may import.
 * Rates, yields and volatilities are decimals (5% is 0.05). Amounts are in the portfolio's currency.
 */
import type { PortfolioCalls } from './features/book/portfolios/api.ts';
import type { PositionCalls } from './features/book/positions/api.ts';
import type { ValuationCalls } from './features/book/valuation/api.ts';
import type { ImportCalls } from './features/imports/api.ts';
import type { CalibrationCalls } from './features/market/calibrations/api.ts';
import type { ChainCalls } from './features/market/chains/api.ts';
import type { ReportCalls } from './features/reports/api.ts';
import type { ComparisonCalls } from './features/risk/comparison/api.ts';
import type { HedgeCalls } from './features/risk/hedges/api.ts';
import type { RunCalls, ScenarioCalls } from './features/risk/scenarios/api.ts';
import type { WhatIfCalls } from './features/risk/what-if/api.ts';
import type { WorkspaceCalls } from './features/workspace/api.ts';

export type { Accuracy, MethodName } from '../src-engine/index.ts';
export type * from '../src-engine/job/result.ts';
export type * from '../src-engine/views/types.ts';
export type { IsoDate } from './common/dates.ts';
export type * from './common/failure.ts';
export type * from './features/book/portfolios/api.ts';
export type * from './features/book/positions/api.ts';
export type * from './features/book/valuation/api.ts';
export type * from './features/imports/api.ts';
export type * from './features/market/calibrations/api.ts';
export type * from './features/market/calibrations/fit-api.ts';
export type * from './features/market/chains/api.ts';
export type * from './features/reports/api.ts';
export type * from './features/risk/comparison/api.ts';
export type * from './features/risk/hedges/api.ts';
export type * from './features/risk/scenarios/api.ts';
export type * from './features/risk/scenarios/profit-api.ts';
export type * from './features/risk/what-if/api.ts';
export type * from './features/workspace/api.ts';
export type * from './platform/database/api.ts';
export type * from './platform/dispatcher/api.ts';
export type * from './platform/dispatcher/protocol.ts';
export type * from './platform/pool/api.ts';
export type * from './platform/tables/api.ts';

/** Every call that the service answers. */
export interface Calls
  extends
    CalibrationCalls,
    ChainCalls,
    PortfolioCalls,
    PositionCalls,
    ValuationCalls,
    ImportCalls,
    ScenarioCalls,
    RunCalls,
    HedgeCalls,
    WhatIfCalls,
    ComparisonCalls,
    ReportCalls,
    WorkspaceCalls {}

export type CallName = keyof Calls;
export type InputOf<Name extends CallName> = Calls[Name]['input'];
export type OutputOf<Name extends CallName> = Calls[Name]['output'];
export type EventOf<Name extends CallName> = Calls[Name]['event'];
