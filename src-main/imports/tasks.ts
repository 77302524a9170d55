export const IMPORT_TASKS = {};
