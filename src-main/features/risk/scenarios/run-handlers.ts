import { z } from 'zod';
import { byId, deletion } from '../../../platform/dispatcher/deletion.ts';
import { watching, type Handlers, type Resources } from '../../../platform/dispatcher/handler.ts';
import { name } from '../../../platform/validation.ts';
import type { RunCalls } from './api.ts';
import { request } from './handlers.ts';
import { getRun, listRuns, restoreRun, saveRun } from './run-storage.ts';
import { valueScenarios } from './source.ts';
import type { ScenarioTasks } from './tasks.ts';

export const runHandlers: Handlers<RunCalls, Resources<ScenarioTasks>> = {
  'runs.list': { input: z.strictObject({}), run: (_, { db }) => listRuns(db) },
  'runs.save': {
    input: z.strictObject({ name, request }),
    async run(input, context) {
      const { inputs, comparison } = await valueScenarios(context, input.request, watching(context));
      return saveRun(context.db, input.name, inputs, comparison);
    },
  },
  'runs.get': { input: byId, run: (input, { db }) => getRun(db, input.id) },
  'runs.delete': deletion('run'),
  'runs.restore': { input: byId, run: (input, { db }) => restoreRun(db, input.id) },
};
