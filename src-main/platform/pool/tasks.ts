/** What a worker can be asked to do. Each task takes plain data and a progress callback, and returns plain data. */
import type { Progress } from '../../../src-engine/index.ts';

/** Tasks by name. As no input is of type `never`, a task can be run only through a table that names it. */
export type TaskTable = Record<string, (input: never, progress: Progress) => unknown>;
export type TaskName<Tasks extends TaskTable> = keyof Tasks & string;
export type TaskInput<Task extends TaskTable[string]> = Parameters<Task>[0];
export type TaskOutput<Task extends TaskTable[string]> = Awaited<ReturnType<Task>>;
