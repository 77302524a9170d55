import { z } from 'zod';
import { ENGINE_VERSION } from '../../src-engine/index.ts';
import { today } from '../dates.ts';
import { VERSION } from '../installation.ts';
import { listCalibrations } from '../storage/calibrations.ts';
import { listPortfolios } from '../storage/portfolios.ts';
import { joinGeneration } from '../storage/revision.ts';
import { getSettings, settingsChanges, updateSettings } from '../storage/settings.ts';
import type { Handlers } from './handler.ts';

export const appHandlers: Handlers<'app' | 'settings'> = {
  'app.state': {
    input: z.strictObject({}),
    run(_, { db, pool }) {
      joinGeneration(db);
      return {
        version: VERSION,
        engineVersion: ENGINE_VERSION,
        workers: pool.workers,
        today: today(),
        settings: getSettings(db),
        portfolios: listPortfolios(db),
        calibrations: listCalibrations(db),
      };
    },
  },
  'settings.update': { input: settingsChanges, run: (changes, { db }) => updateSettings(db, changes) },
};
