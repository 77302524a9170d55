/** What a comparison found, in sentences. */
import { errorSize } from '../../../src-main/common/numbers.ts';
import type { Comparison, MethodName } from '../../service/types.ts';
import { labelOf, METHODS } from '../../ticket/choices.ts';

const nameOf = (method: MethodName) => labelOf(METHODS, method);

export function verdictOf({ rows, disagreements }: Comparison): { text: string; tone: 'good' | 'warning' | 'info' } {
  const valued = rows.filter(({ state }) => state === 'valued').length;
  if (disagreements.length > 0)
    return { text: 'Some methods differ by more than their error estimates.', tone: 'warning' };
  if (valued < 2)
    return {
      text: `${valued === 0 ? 'No' : 'Only one'} method has valued it: there is nothing to compare.`,
      tone: 'info',
    };
  const firstTimes = rows.flatMap((row) => (row.state === 'valued' ? (row.result.boundary?.next?.time ?? []) : []));
  if (new Set(firstTimes).size > 1)
    return {
      text: `The ${valued} methods agree on the price, within their error estimates. They first find a boundary on different days.`,
      tone: 'info',
    };
  return {
    text: `The ${valued} methods agree within their error estimates, on the price and on the boundary where they give one.`,
    tone: 'good',
  };
}

/** Each disagreement, and then whatever a method says of its own figures. */
export function findingsOf({ rows, disagreements }: Comparison): string[] {
  const apart = disagreements.map(
    ({ figure, methods: [a, b], difference, allowed }) =>
      `${nameOf(a)} and ${nameOf(b)} differ on the ${figure} by ${errorSize(difference)}; their estimates allow ${errorSize(allowed)}.`,
  );
  const warnings = rows.flatMap((row) =>
    row.state === 'valued' ? row.result.warnings.map((warning) => `${nameOf(row.method)}: ${warning}`) : [],
  );
  return [...apart, ...warnings];
}
