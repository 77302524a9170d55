/** Checks a job: its schema first, then the rules that tie one field to another. */
import { z } from 'zod';
import { EngineError } from '../errors.ts';
import { correlationFault, correlationMatrix, withVarianceFactor } from '../models/correlation.ts';
import { fieldProblems, quote } from './issues.ts';
import { jobSchema, type Job } from './schema.ts';

const MOST_PROBLEMS_LISTED = 5;
/** Several times faster on a valid job. An invalid one goes through the schema itself, for the same messages. */
const compiledSchema = z.compile(jobSchema);

/** Checks a job and fills in its defaults. Throws an `invalid-job` error that names the field and the value. */
export function parseJob(input: unknown): Job {
  const parsed = compiledSchema.safeParse(input);
  if (!parsed.success) {
    const messages = fieldProblems(parsed.error, input, 'the job').map(({ message }) => message);
    throw new EngineError('invalid-job', messages.slice(0, MOST_PROBLEMS_LISTED).join('; '));
  }
  const fault = contractFault(parsed.data) ?? marketFault(parsed.data.market);
  if (fault) throw new EngineError('invalid-job', fault);
  return parsed.data;
}

function lengthFault(field: string, list: unknown[], size: number): string | undefined {
  if (list.length === size) return undefined;
  return `${field} is ${quote(list)}: it must have one entry for each of the ${size} in market.assets`;
}

function contractFault({ contract, market }: Job): string | undefined {
  const { exercise, expiry, weights } = contract;
  const late = Array.isArray(exercise) ? exercise.findIndex((time) => time > expiry) : -1;
  if (late >= 0) return `contract.exercise[${late}] is ${exercise[late]}: it must not be after the expiry, ${expiry}`;
  if (weights.every((weight) => weight === 0)) return `contract.weights is ${quote(weights)}: one must differ from 0`;
  return lengthFault('contract.weights', weights, market.assets.length);
}

function marketFault({ assets, correlation, variance }: Job['market']): string | undefined {
  const size = assets.length;
  if (correlation === undefined && size > 1) return `market.correlation is missing: ${size} assets need one`;
  // One number for all pairs is possible whenever it is not negative.
  if (!variance && !Array.isArray(correlation) && (correlation ?? 0) >= 0) return undefined;
  if (Array.isArray(correlation)) {
    const shape =
      lengthFault('market.correlation', correlation, size) ??
      correlation.map((row, i) => lengthFault(`market.correlation[${i}]`, row, size)).find(Boolean);
    if (shape) return shape;
  }
  const matrix = correlationMatrix(correlation, size);
  const fault = correlationFault(matrix, 'market.correlation');
  if (fault) return typeof correlation === 'number' ? `${fault} (${correlation} for all ${size} assets)` : fault;
  if (!variance) return undefined;
  const field = 'market.variance.correlation';
  return (
    lengthFault(field, variance.correlation, size) ??
    correlationFault(withVarianceFactor(matrix, variance.correlation), `${field}, ${quote(variance.correlation)},`)
  );
}
