import { applicableMethods, isLong, type Job } from '../../src-engine/index.ts';

/** Up to this many lognormal assets, `integral` takes a fraction of a second. */
const MOST_QUICK_ASSETS = 6;

/**
 * Whether a job is worth splitting, and worth a `fast` answer first, even among many others. Alone, any long job is.
 * In a book the workers are busy anyway, and for a small basket the parts and the second answer would only add work.
 */
export function isSlow(job: Job): boolean {
  if (!isLong(job)) return false;
  const { market, method, accuracy, outputs } = job;
  const quick =
    market.assets.length <= MOST_QUICK_ASSETS &&
    market.assets.every(({ cev, localVol }) => !cev && !localVol) &&
    (method === 'auto' || method === 'integral') &&
    accuracy !== 'high' &&
    outputs.every((output) => output === 'greeks' || output === 'boundary') &&
    applicableMethods(job).some((each) => each.method === 'integral' && !each.objection);
  return !quick;
}
