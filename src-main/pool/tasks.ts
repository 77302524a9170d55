/** What a worker can be asked to do. Each task takes plain data and a progress callback, and returns plain data. */
import { MARKET_TASKS } from '../market/tasks.ts';
import { CHAIN_TASKS } from '../chains/tasks.ts';
import { COMMAND_TASKS } from '../hosts/cli/tasks.ts';
import { IMPORT_TASKS } from '../imports/tasks.ts';
import { SCENARIO_TASKS } from '../scenarios/tasks.ts';
import { REPORT_TASKS } from '../reports/tasks.ts';
import { WHAT_IF_TASKS } from '../what-if/tasks.ts';
import { VALUATION_TASKS } from './valuation-tasks.ts';

export const TASKS = {
  ...VALUATION_TASKS,
  ...MARKET_TASKS,
  ...CHAIN_TASKS,
  ...COMMAND_TASKS,
  ...IMPORT_TASKS,
  ...SCENARIO_TASKS,
  ...REPORT_TASKS,
  ...WHAT_IF_TASKS,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
