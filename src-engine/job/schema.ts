/** The job format: times are years from today; rates, yields and volatilities are continuously compounded decimals. */
import { z } from 'zod';
import { snapCorrelation } from '../models/correlation.ts';
import { PAYOFF_KINDS } from '../payoffs/payoff.ts';

export const MAX_ASSETS = 100;
const MAX_SCHEDULE_LENGTH = 2000;
const MAX_YEARS = 100;
const MAX_SURFACE_LINES = 200;
const MAX_SKEW = 100;
/** Keeps products of amounts far from overflow. */
const MAX_AMOUNT = 1e15;

export const METHOD_NAMES = ['integral', 'front-fixed', 'layer', 'obstacle', 'regression', 'projection'] as const;
export const ACCURACIES = ['fast', 'standard', 'high'] as const;
const OUTPUTS = ['greeks', 'boundary', 'bounds', 'hedging'] as const;

const between = (low: number, high: number, hint = '') =>
  z
    .number()
    .min(low, `must be at least ${low}${low < 0 ? hint : ''}`)
    .max(high, `must be at most ${high}${hint}`);

const DECIMAL_HINT = ' (write 5% as 0.05)';
const amount = between(-MAX_AMOUNT, MAX_AMOUNT);
const price = z.number().positive('must be above 0').max(MAX_AMOUNT, `must be at most ${MAX_AMOUNT}`);
const time = between(0, MAX_YEARS, ' years');
const correlation = z.number().overwrite(snapCorrelation).min(-1, 'must be at least -1').max(1, 'must be at most 1');
const schedule = <T extends z.ZodType>(entry: T) =>
  z.array(entry).max(MAX_SCHEDULE_LENGTH, `must have at most ${MAX_SCHEDULE_LENGTH} entries`);
const perAsset = <T extends z.ZodType>(entry: T) =>
  z.array(entry).min(1, 'must not be empty').max(MAX_ASSETS, `must have at most ${MAX_ASSETS} entries`);

const curve = (value: z.ZodNumber) =>
  z.union([
    value,
    z
      .strictObject({
        times: schedule(time)
          .min(1, 'must not be empty')
          .refine((times) => times.every((t, i) => t > (i === 0 ? 0 : times[i - 1])), 'must be above 0 and increasing'),
        values: schedule(value),
      })
      .refine(({ times, values }) => times.length === values.length, 'must have one value for each time'),
  ]);

const rateCurve = curve(between(-1, 2, DECIMAL_HINT));

const increasing = (entry: z.ZodNumber) =>
  z
    .array(entry)
    .min(1, 'must not be empty')
    .max(MAX_SURFACE_LINES, `must have at most ${MAX_SURFACE_LINES} entries`)
    .refine((entries) => entries.every((x, i) => i === 0 || x > entries[i - 1]), 'must be increasing');

/** The local volatility, as a multiple of `vol`, by time and then spot. A time may be past, as a surface ages. */
const localVol = z
  .strictObject({
    times: increasing(between(-MAX_YEARS, MAX_YEARS, ' years')),
    spots: increasing(price),
    values: z.array(z.array(z.number().positive('must be above 0').max(MAX_SKEW, `must be at most ${MAX_SKEW}`))),
  })
  .refine(
    ({ times, spots, values }) => values.length === times.length && values.every((row) => row.length === spots.length),
    {
      path: ['values'],
      error: 'must have a row for each time, with an entry for each spot',
    },
  );

const asset = z
  .strictObject({
    name: z.string().optional(),
    spot: price,
    yield: rateCurve.default(0),
    vol: curve(between(0, 10, DECIMAL_HINT)),
    dividends: schedule(z.strictObject({ time, amount: between(0, MAX_AMOUNT) })).optional(),
    cev: z.strictObject({ beta: between(-2, 2), pivot: price }).optional(),
    localVol: localVol.optional(),
  })
  .refine((own) => !(own.cev && own.localVol), { path: ['cev'], error: 'must be left out when localVol is given' });

const contract = z.strictObject({
  payoff: z.enum(PAYOFF_KINDS),
  right: z.enum(['put', 'call']),
  strike: amount,
  weights: perAsset(amount),
  expiry: time,
  exercise: z.union([z.enum(['american', 'european']), schedule(time).min(1, 'must not be empty')]).default('american'),
});

const market = z.strictObject({
  rate: rateCurve,
  assets: perAsset(asset),
  correlation: z.union([correlation, perAsset(perAsset(correlation))]).optional(),
  variance: z
    .strictObject({
      initial: between(0, 100),
      mean: between(0, 100),
      speed: between(0, 100),
      volOfVol: between(0, 20),
      correlation: perAsset(correlation),
    })
    .optional(),
});

export const jobSchema = z.strictObject({
  name: z.string().optional(),
  contract,
  market,
  method: z.enum(['auto', ...METHOD_NAMES]).default('auto'),
  accuracy: z.enum(ACCURACIES).default('standard'),
  outputs: z.array(z.enum(OUTPUTS)).default([]),
  seed: z.int().default(1),
});

/** A job as it is written: fields with a default may be left out. */
export type JobInput = z.input<typeof jobSchema>;
/** A checked job with its defaults filled in. */
export type Job = z.output<typeof jobSchema>;
export type MethodName = (typeof METHOD_NAMES)[number];
export type Accuracy = (typeof ACCURACIES)[number];
export type Output = (typeof OUTPUTS)[number];
