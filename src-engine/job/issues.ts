/** Turns a failed zod check into sentences that name the field and the value. */
import type { z } from 'zod';

export interface FieldProblem {
  /** A path as a program would write it: `market.assets[1].vol`. */
  field: string;
  message: string;
}

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const LONGEST_QUOTE = 60;

/** JSON, down to the depth that a quote can show: anything deeper could overflow the stack. */
function shallowJson(value: unknown): string | undefined {
  const depths = new Map<unknown, number>();
  return JSON.stringify(value, function (this: unknown, _key, inner: unknown) {
    if (typeof inner !== 'object' || inner === null) return inner;
    const depth = (depths.get(this) ?? 0) + 1;
    depths.set(inner, depth);
    return depth > LONGEST_QUOTE ? null : inner;
  });
}

export function quote(value: unknown): string {
  if (Array.isArray(value) && value.length > 8) return `a list of ${value.length}`;
  const plain = typeof value === 'number' || typeof value === 'bigint';
  const text = plain ? String(value) : (shallowJson(value) ?? typeof value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function fieldName(path: Path): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');
}

function valueAt(input: unknown, path: Path): unknown {
  return path.reduce((node, key) => (node as Record<PropertyKey, unknown> | null | undefined)?.[key], input);
}

const isWrongKind = (issue: Issue): boolean =>
  issue.path.length === 0 && (issue.code === 'invalid_type' || issue.code === 'invalid_value');

function expectation(issue: Issue): string {
  if (issue.code === 'invalid_value') return issue.values.map(quote).join(' or ');
  if (issue.code === 'invalid_union') return issue.errors.flat().map(expectation).join(' or ');
  if (issue.code !== 'invalid_type') return issue.message;
  const kinds: Record<string, string> = {
    number: 'a finite number',
    int: 'a whole number',
    array: 'a list',
    object: 'an object',
  };
  return kinds[issue.expected] ?? `a ${issue.expected}`;
}

function describe(issue: Issue, input: unknown, parent: Path, subject: string): FieldProblem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => {
      const field = fieldName([...path, key]);
      return {
        field,
        message: `${field} is not a known field (its value is ${quote(valueAt(input, [...path, key]))})`,
      };
    });
  }
  if (issue.code === 'invalid_union') {
    const meant = issue.errors.find((branch) => !branch.some(isWrongKind));
    if (meant) return meant.flatMap((inner) => describe(inner, input, path, subject));
  }
  const field = fieldName(path);
  const value = valueAt(input, path);
  if (value === undefined) return [{ field, message: `${field || subject} is missing` }];
  const wrongKind = ['invalid_type', 'invalid_value', 'invalid_union'].includes(issue.code);
  const rule = wrongKind && expectation(issue) ? `must be ${expectation(issue)}` : issue.message;
  return [{ field, message: `${field || subject} is ${quote(value)}: it ${rule}` }];
}

/** A schema's own messages read on from "it": "must be above 0". `subject` names the input as a whole. */
export function fieldProblems(error: z.ZodError, input: unknown, subject: string): FieldProblem[] {
  return error.issues.flatMap((issue) => describe(issue, input, [], subject));
}
