export const CHAIN_TASKS = {};
