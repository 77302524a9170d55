/** Where two methods differ by more than their own error estimates allow. */
import type { MethodName } from '../../../../src-engine/index.ts';
import type { Disagreement, MethodRow } from './api.ts';

/** Two exact answers may still differ in their last bits, by this share of their size. */
const ROUNDING = 1e-12;

interface Estimate {
  method: MethodName;
  value: number;
  error: number;
  /** Only estimates of the same thing are compared: a boundary depends on when, and on which names move. */
  of?: string;
}

function pairsApart(figure: Disagreement['figure'], estimates: Estimate[]): Disagreement[] {
  return estimates.flatMap((a, index) =>
    estimates.slice(index + 1).flatMap((b): Disagreement[] => {
      const [difference, allowed] = [Math.abs(a.value - b.value), a.error + b.error];
      const isApart = a.of === b.of && difference > allowed + ROUNDING * Math.abs(a.value);
      return isApart ? [{ figure, methods: [a.method, b.method], difference, allowed }] : [];
    }),
  );
}

export function disagreementsOf(rows: MethodRow[]): Disagreement[] {
  const valued = rows.filter((row) => row.state === 'valued');
  const prices = valued.map(({ method, result }) => ({ method, value: result.price, error: result.errorEstimate }));
  const edges = valued.flatMap(({ method, boundary }) =>
    boundary.state === 'drawn' && boundary.today
      ? [{ method, value: boundary.today.level, error: boundary.today.error, of: boundary.view.assets.join() }]
      : [],
  );
  const nextEdges = valued.flatMap(({ method, result }) => {
    const next = result.boundary?.next;
    return next
      ? [{ method, value: next.level, error: next.error, of: [next.time, next.eve, next.assets].join() }]
      : [];
  });
  return [...pairsApart('price', prices), ...pairsApart('boundary', edges), ...pairsApart('boundary', nextEdges)];
}
