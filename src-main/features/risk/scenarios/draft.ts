/** What a scenario must satisfy to be saved. The limits are in the units that the screens show. */
import { z } from 'zod';
import { snapCorrelation } from '../../../../src-engine/index.ts';
import { sameName } from '../../../common/names.ts';
import { amount, list, name } from '../../../platform/validation.ts';
import { positionTerms } from '../../book/positions/terms.ts';
import { MAX_NAMES } from '../../market/calibrations/draft.ts';
import type { ScenarioDraft, Shock } from './api.ts';
import { BASE } from './ready-made.ts';

const MOST_SHOCKS = 500;
const MOST_TRADES = 500;
const MOST_DAYS = 3650;

type Rule = [holds: (size: number) => boolean, message: string];

const within = (low: number, high: number, [lowText, highText]: [string, string]): Rule => [
  (size) => size >= low && size <= high,
  `must be between ${lowText} and ${highText}`,
];

const SCALING = within(-1, 10, ['−100%', '1000%']);
const RATE_RULES = {
  relative: SCALING,
  absolute: within(-1, 1, ['−10,000 bp', '10,000 bp']),
  level: within(-1, 2, ['−100%', '200%']),
};

const SIZE_RULES: Record<Shock['factor'], Record<Shock['mode'], Rule>> = {
  spot: {
    relative: [(size) => size > -1 && size <= 10, 'must be above −100% and at most 1000%'],
    absolute: [() => true, ''],
    level: [(size) => size > 0, 'must be above 0'],
  },
  vol: {
    relative: SCALING,
    absolute: within(-10, 10, ['−1000', '1000 points']),
    level: within(0, 10, ['0%', '1000%']),
  },
  correlation: {
    relative: SCALING,
    absolute: within(-2, 2, ['−2', '2']),
    level: [(size) => Math.abs(snapCorrelation(size)) <= 1, 'must be between −1 and 1'],
  },
  rate: RATE_RULES,
  yield: RATE_RULES,
};

const shock = z
  .strictObject({
    factor: z.enum(['spot', 'vol', 'correlation', 'rate', 'yield']),
    names: list(name, 0, MAX_NAMES),
    mode: z.enum(['relative', 'absolute', 'level']),
    size: amount,
  })
  .superRefine(({ factor, names, mode, size }, context) => {
    const [holds, message] = SIZE_RULES[factor][mode];
    if (!holds(size)) context.addIssue({ code: 'custom', path: ['size'], message });
    if (factor !== 'rate' || names.length === 0) return;
    context.addIssue({ code: 'custom', path: ['names'], message: 'must be empty, as there is one rate for all names' });
  });

export const shockList = list(shock, 0, MOST_SHOCKS);

export const daysForward = z
  .int('must be a whole number of days')
  .min(0, 'must not be negative')
  .max(MOST_DAYS, `must be at most ${MOST_DAYS}`);

export const scenarioDraft: z.ZodType<ScenarioDraft> = z.strictObject({
  name: name.refine((text) => !sameName(text, BASE.name), 'is kept for the market without shocks'),
  shocks: shockList,
  days: daysForward,
  trades: list(positionTerms, 0, MOST_TRADES),
});
