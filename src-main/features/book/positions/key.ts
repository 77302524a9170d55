/**
 * A key for all of the terms but the fields named, in whatever order they were written. Naming what is left out means
 * that a new field tells two contracts apart until someone decides otherwise.
 */
export function keyWithout<Terms extends object>(terms: Terms, ignored: readonly (keyof Terms)[]): string {
  const fields = (Object.keys(terms).sort() as (keyof Terms)[]).filter(
    (field) => terms[field] !== undefined && !ignored.includes(field),
  );
  return JSON.stringify(fields.map((field) => [field, terms[field]]));
}
