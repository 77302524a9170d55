/** The entry of each worker thread: every feature's tasks, in one table. */
import { IMPORT_TASKS } from './features/imports/tasks.ts';
import { JOB_TASKS } from './features/jobs/tasks.ts';
import { CHAIN_TASKS } from './features/market/chains/tasks.ts';
import { MARKET_TASKS } from './features/market/tasks.ts';
import { REPORT_TASKS } from './features/reports/tasks.ts';
import { HEDGE_TASKS } from './features/risk/hedges/tasks.ts';
import { SCENARIO_TASKS } from './features/risk/scenarios/tasks.ts';
import { WHAT_IF_TASKS } from './features/risk/what-if/tasks.ts';
import type { Order } from './platform/pool/channel.ts';
import { VALUATION_TASKS } from './platform/pool/valuation-tasks.ts';
import { work } from './platform/pool/work.ts';

const TASKS = {
  ...VALUATION_TASKS,
  ...MARKET_TASKS,
  ...CHAIN_TASKS,
  ...IMPORT_TASKS,
  ...SCENARIO_TASKS,
  ...HEDGE_TASKS,
  ...WHAT_IF_TASKS,
  ...REPORT_TASKS,
  ...JOB_TASKS,
};

export type Tasks = typeof TASKS;

export default (order: Order) => work(TASKS, order);
