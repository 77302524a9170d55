/** The method's tuning: how many dates and paths it takes, by accuracy. */
import type { Accuracy } from '../../job/schema.ts';

/** Each part has its own random numbers. The spread between the parts gives the Greeks' standard errors. */
export const PART_COUNT = 16;

interface Scheme {
  /** The number of time steps, before carry and variance add to it. */
  baseSteps: number;
  /** The work, as a multiple of that at `standard`. */
  effort: number;
  leastTrainingPaths: number;
  /** The most paths of one nested simulation for the duality gap. Bounds get twice as many. */
  innerPaths: number;
}

export const SCHEMES: Record<Accuracy, Scheme> = {
  fast: { baseSteps: 24, effort: 0.1, leastTrainingPaths: 1000, innerPaths: 16 },
  standard: { baseSteps: 48, effort: 1, leastTrainingPaths: 2500, innerPaths: 64 },
  high: { baseSteps: 96, effort: 8, leastTrainingPaths: 8000, innerPaths: 128 },
};

/** The work at `standard`, in units of about a microsecond of one core. */
export const WORK = { base: 3e6, perAsset: 0.25e6 };
/** The work for each task, as a multiple of that. */
export const TASK_WORK = {
  training: 0.25,
  price: 0.68,
  gap: 0.07,
  boundsGap: 0.6,
  greeks: 2,
  hedging: 0.6,
  profile: 0.02,
};
export const HEDGING_PATHS = { least: 800, most: 8000 };
