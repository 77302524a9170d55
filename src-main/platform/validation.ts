/** Checking input. A schema's messages read on from "it": "must be above 0". */
import { z } from 'zod';
import { fieldProblems, quote } from '../../src-engine/index.ts';
import { nameKey } from '../common/names.ts';
import { capitalised } from '../common/text.ts';
import type { Problem } from '../common/failure.ts';
import { ServiceError } from './errors.ts';

const MOST_PROBLEMS_LISTED = 5;
const LONGEST_NAME = 120;
/** Far beyond any real price or quantity, and far from overflow when several are multiplied. */
const MAX_AMOUNT = 1e12;
/** Catches a mistyped year, and keeps any two dates within the engine's range of times. */
const [FIRST_DATE, LAST_DATE] = ['1900-01-01', '2199-12-31'];

export function problem(field: string, value: unknown, rule: string): Problem {
  return { field, message: `${field} is ${quote(value)}: it ${rule}`, hint: capitalised(rule) };
}

export function refusal(problems: Problem[]): ServiceError {
  const messages = problems.slice(0, MOST_PROBLEMS_LISTED).map(({ message }) => message);
  return new ServiceError('invalid-input', messages.join('; '), problems);
}

export function problemsOf(error: z.ZodError, input: unknown): Problem[] {
  return fieldProblems(error, input, 'the input').map(({ field, message }) => {
    const rule = /.*: it (.*)$/s.exec(message)?.[1];
    const isEmpty = /^\S+ is (missing$|null:|"":)/.test(message);
    return { field, message, hint: isEmpty ? 'Required' : capitalised(rule ?? message) };
  });
}

export function validated<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const parsed = schema.safeParse(input);
  if (!parsed.success) throw refusal(problemsOf(parsed.error, input));
  return parsed.data;
}

export const id = z.int().positive('must be above 0');

export const label = z
  .string()
  .trim()
  .max(LONGEST_NAME, `must have at most ${LONGEST_NAME} characters`)
  .regex(/^\P{Cc}*$/u, 'must be one line of text');

export const name = label.min(1, 'must not be empty');

export const date = z.iso
  .date({ error: 'must be a date, written as 2026-03-20', abort: true })
  .refine((day) => day >= FIRST_DATE && day <= LAST_DATE, `must be between ${FIRST_DATE} and ${LAST_DATE}`);

export const amount = z.number().refine((value) => Math.abs(value) <= MAX_AMOUNT, 'must be at most a trillion in size');

export const positive = amount.positive('must be above 0');

export function list<Entry extends z.ZodType>(entry: Entry, least: 0 | 1, most: number) {
  return z.array(entry).min(least, 'must not be empty').max(most, `must have at most ${most} entries`);
}

export function eachNameOnce(entries: { name: string }[], context: z.RefinementCtx): void {
  const keys = entries.map((entry) => nameKey(entry.name));
  for (const [index, key] of keys.entries()) {
    if (key === '' || keys.indexOf(key) === index) continue;
    context.addIssue({ code: 'custom', path: [index, 'name'], message: 'must not be listed twice' });
  }
}

export const currency = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z]{3}$/, 'must be three letters, such as USD');
