/** What the blank template holds: one position of each shape, on made-up names. */
import { addDays, type IsoDate } from '../../../common/dates.ts';
import type { OptionTerms, PositionTerms } from '../../book/positions/api.ts';

export function examples(today: IsoDate): PositionTerms[] {
  const [halfway, expiry] = [addDays(today, 182), addDays(today, 364)];
  const legs = (weights: Record<string, number>) => Object.entries(weights).map(([name, weight]) => ({ name, weight }));
  const put: OptionTerms = {
    ...{ kind: 'option', payoff: 'basket', right: 'put', strike: 100, legs: legs({ AAA: 1 }), expiry },
    ...{ exercise: 'american', quantity: 10, multiplier: 100, method: 'auto', accuracy: 'standard' },
  };
  return [
    { kind: 'shares', label: 'Example: shares', name: 'AAA', quantity: 500 },
    { ...put, label: 'Example: a written put', quantity: -10 },
    { ...put, label: 'Example: a basket', legs: legs({ AAA: 0.5, BBB: 0.3, CCC: 0.2 }) },
    {
      ...put,
      label: 'Example: a Bermudan',
      payoff: 'min',
      legs: legs({ AAA: 1, BBB: 1 }),
      exercise: [halfway, expiry],
    },
  ];
}
