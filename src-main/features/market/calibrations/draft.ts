/** What a calibration must satisfy to be saved. The limits are the engine's, in the percentages that the screens show. */
import { z } from 'zod';
import { correlationFault, snapCorrelation } from '../../../../src-engine/index.ts';
import { toDigits } from '../../../common/numbers.ts';
import type { Problem } from '../../../common/failure.ts';
import { amount, date, eachNameOnce, id, list, name, positive, problem } from '../../../platform/validation.ts';
import type { CalibrationDraft, Market } from './api.ts';
import { fit } from './fit-records.ts';

/** Checking that the correlations are possible takes the cube of this. */
export const MAX_NAMES = 500;
const LONGEST_SCHEDULE = 2000;
const MOST_SURFACE_LINES = 200;
const MOST_FITS = 2000;
/** Beyond these a figure is allowed, but is more likely a slip than meant. */
const USUAL = { lowestVol: 0.01, highestVol: 3, highestRate: 0.3 };

function termStructure(low: number, high: number) {
  const rule = `must be between ${100 * low}% and ${100 * high}%`;
  const value = z.number().min(low, rule).max(high, rule);
  const points = list(z.strictObject({ until: date, value }), 1, LONGEST_SCHEDULE).superRefine((all, context) => {
    const index = all.findIndex(({ until }, i) => i > 0 && until <= all[i - 1].until);
    if (index < 0) return;
    context.addIssue({ code: 'custom', path: [index, 'until'], message: `must be after ${all[index - 1].until}` });
  });
  return z.union([value, points]);
}

export const rate = termStructure(-1, 2);

export const dividends = list(
  z.strictObject({ exDate: date, amount: amount.min(0, 'must not be negative') }),
  0,
  LONGEST_SCHEDULE,
);

const between = (low: number, high: number, number = z.number()) =>
  number.refine((value) => value >= low && value <= high, `must be between ${low} and ${high}`);

const coefficient = between(-1, 1, z.number().overwrite(snapCorrelation));

const gridLines = (entry: z.ZodNumber) =>
  list(entry, 1, MOST_SURFACE_LINES).refine((all) => all.every((x, i) => i === 0 || x > all[i - 1]), 'must increase');

const surface = z
  .strictObject({
    kind: z.literal('localVol'),
    origin: date,
    times: gridLines(between(0, 100)),
    spots: gridLines(positive),
    values: z.array(z.array(positive.max(100, 'must be at most 100'))),
  })
  .refine(
    ({ times, spots, values }) => values.length === times.length && values.every((row) => row.length === spots.length),
    { path: ['values'], error: 'must have a row for each time, with an entry for each spot' },
  );

const model = z.discriminatedUnion(
  'kind',
  [
    z.strictObject({ kind: z.literal('cev'), beta: between(-2, 2), pivot: positive }),
    surface,
    z.strictObject({ kind: z.literal('variance'), correlation: coefficient }),
  ],
  { error: 'must be "cev", "localVol" or "variance"' },
);

const variance = z.strictObject({ mean: between(0, 100), speed: between(0, 100), volOfVol: between(0, 20) });

const asset = z.strictObject({
  name,
  spot: positive,
  yield: rate,
  vol: termStructure(0, 10),
  dividends,
  model: model.optional(),
});

export const correlationMatrix = list(list(coefficient, 0, MAX_NAMES), 0, MAX_NAMES);

const market = z
  .strictObject({
    rate,
    assets: list(asset, 1, MAX_NAMES).superRefine(eachNameOnce),
    correlation: correlationMatrix,
    variance: variance.optional(),
  })
  .refine(({ assets, variance }) => variance !== undefined || assets.every(({ model }) => model?.kind !== 'variance'), {
    path: ['variance'],
    error: 'must be given when a name follows the variance factor',
  })
  .superRefine(({ assets: { length }, correlation }, context) => {
    if (correlation.length === length && correlation.every((row) => row.length === length)) return;
    const message = `must have a row and a column for each of the ${length} assets`;
    context.addIssue({ code: 'custom', path: ['correlation'], message });
  });

const source = z.strictObject({
  kind: z.enum(['sample', 'typed', 'files']),
  basedOn: id.optional(),
  fits: list(fit, 0, MOST_FITS).optional(),
});

export const calibrationDraft: z.ZodType<CalibrationDraft> = z.strictObject({ name, asOf: date, source, market });

/** The rules that the schema leaves out, because for a large matrix they are work for the pool. */
export function correlationProblems({ assets, correlation }: Market): Problem[] {
  const fault = correlationFault(correlation, 'correlation');
  if (fault) return [{ field: 'draft.market.correlation', message: `draft.market.${fault}`, hint: `The ${fault}` }];
  const followers = assets.flatMap(({ model }, i) => (model?.kind === 'variance' ? { i, rho: model.correlation } : []));
  const withFactor = [
    ...followers.map(({ i, rho }) => [...followers.map((other) => correlation[i][other.i]), rho]),
    [...followers.map(({ rho }) => rho), 1],
  ];
  if (!correlationFault(withFactor, 'correlation')) return [];
  const given = followers.map(({ rho }) => rho);
  return [
    problem(
      'draft.market.variance',
      given,
      'cannot have these correlations with names that are correlated as they are',
    ),
  ];
}

/** Figures that are valid but look like a percentage typed as a decimal, or the reverse. */
export function unusualFigures({ rate, assets }: Market): Problem[] {
  const check = (field: string, curve: Market['rate'], isUsual: (value: number) => boolean): Problem[] => {
    const values = typeof curve === 'number' ? [curve] : curve.map(({ value }) => value);
    const odd = values.find((value) => !isUsual(value));
    if (odd === undefined) return [];
    const hint = `${toDigits(100 * odd, 4)}% is unusual`;
    return [{ field: `draft.market.${field}`, message: `${field}: ${hint}`, hint }];
  };
  const isUsualRate = (value: number): boolean => Math.abs(value) <= USUAL.highestRate;
  return [
    ...check('rate', rate, isUsualRate),
    ...assets.flatMap((each, i) => [
      ...check(`assets[${i}].yield`, each.yield, isUsualRate),
      ...check(`assets[${i}].vol`, each.vol, (vol) => vol >= USUAL.lowestVol && vol <= USUAL.highestVol),
    ]),
  ];
}
