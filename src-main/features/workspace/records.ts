/** A workspace from elsewhere must hold only what this release would have accepted. */
import type { Database } from 'better-sqlite3';
import { z } from 'zod';
import { badFile } from '../../platform/tables/options.ts';
import { currency, date, id, problemsOf } from '../../platform/validation.ts';
import { positionTerms } from '../book/positions/terms.ts';
import { calibrationDraft } from '../market/calibrations/draft.ts';
import { scenarioDraft } from '../risk/scenarios/draft.ts';
import { settingsChanges } from './settings.ts';

const instant = z.iso.datetime();
const position = z.object({ terms: positionTerms });

const series = z
  .object({ dates: z.array(z.iso.date()), closes: z.array(z.number().positive('must be above 0')) })
  .refine(({ dates, closes }) => dates.length === closes.length, {
    path: ['closes'],
    error: 'must have one for each date',
  });

const run = z.object({
  createdAt: instant,
  summary: z.object({ portfolio: z.string(), valuationDate: date, scenarios: z.array(z.string()) }),
  inputs: z.object({ positions: z.array(position), calibration: z.object({ id }), valuationDate: date }),
  books: z.int().positive('must be above 0'),
});

/** By table: what a row is called, SQL that makes JSON of it, and the rule for that. A restored name may be long. */
const RECORDS: Record<string, [noun: string, json: string, rule: z.ZodType]> = {
  portfolios: ['portfolio', "json_object('currency', currency)", z.object({ currency })],
  positions: ['position', "json_object('terms', json(terms))", position],
  calibrations: [
    'calibration',
    "json_object('name', name, 'asOf', as_of, 'source', json(source), 'market', json(market))",
    calibrationDraft,
  ],
  price_series: ['price history', "json_object('dates', json(dates), 'closes', json(closes))", series],
  scenarios: ['scenario', "json_set(definition, '$.name', 'Any')", scenarioDraft],
  runs: [
    'saved run',
    `json_object('createdAt', created_at, 'summary', json(summary), 'inputs', json(inputs),
      'books', json_array_length(figures, '$.books'))`,
    run,
  ],
  settings: ['setting', "json_object('valuationDate', valuation_date, 'theme', theme)", settingsChanges],
};

export function assertAcceptable(db: Database, name: string): void {
  for (const [table, [noun, json, rule]] of Object.entries(RECORDS)) {
    const select = db.prepare<[], { id: number; text: string }>(`SELECT id, ${json} AS text FROM ${table}`);
    for (const row of select.iterate()) {
      const record: unknown = JSON.parse(row.text);
      const { error } = rule.safeParse(record);
      if (error) throw badFile(name, `cannot be used. In ${noun} ${row.id}, ${problemsOf(error, record)[0].message}.`);
    }
  }
}
