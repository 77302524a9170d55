/** Checks an option chain by the job format's rules. */
import { z } from 'zod';
import { EngineError } from '../errors.ts';
import { fieldProblems } from '../job/issues.ts';
import { jobSchema } from '../job/schema.ts';
import type { OptionChain } from './types.ts';

/** A local volatility surface takes two of its rows for each expiry, and a few more after the last. */
const MOST_EXPIRIES = 96;

const { contract, market } = jobSchema.shape;
const asset = market.shape.assets.element.shape;

const chainSchema = z.strictObject({
  quotes: z
    .array(
      z.object({
        right: contract.shape.right,
        strike: asset.spot,
        expiry: z.number(),
        bid: z.number(),
        ask: z.number(),
        idle: z.boolean().optional(),
      }),
    )
    .refine(
      (quotes) => new Set(quotes.map(({ expiry }) => expiry).filter((expiry) => expiry > 0)).size <= MOST_EXPIRIES,
      `must have at most ${MOST_EXPIRIES} expiries`,
    ),
  exercise: z.enum(['american', 'european']),
  rate: market.shape.rate,
  spot: asset.spot.optional(),
  holdSpot: z.boolean().optional(),
  yield: asset.yield,
  dividends: asset.dividends,
});

export function checkChain(chain: OptionChain): void {
  const { error } = chainSchema.safeParse(chain);
  if (error) throw new EngineError('invalid-job', fieldProblems(error, chain, 'the chain')[0].message);
}
