export const SCENARIO_TASKS = {};
