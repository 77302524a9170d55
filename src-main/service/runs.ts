import { z } from 'zod';
import { getRun, listRuns, restoreRun, saveRun } from '../scenarios/runs.ts';
import { valueScenarios } from '../scenarios/source.ts';
import { name } from '../validation.ts';
import { byId, deletion } from './deletion.ts';
import type { Handlers } from './handler.ts';
import { request } from './scenarios.ts';
import { watching } from './watching.ts';

export const runHandlers: Handlers<'runs'> = {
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
