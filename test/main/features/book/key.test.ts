import { expect, test } from 'vitest';
import { resolveOption } from '../../../../src-main/features/book/valuation/resolve.ts';
import { newRows } from '../../../../src-main/features/imports/overlap.ts';
import { NamedMarket } from '../../../../src-main/features/market/calibrations/named-market.ts';
import { DATE, option, testMarket } from '../../../support/service.ts';

const isHeld = (terms, held) => newRows([{ terms }], [{ terms: held }]).length === 0;

test('a contract is the same whatever the order of its fields and legs, and however it is held', () => {
  const held = option({ weights: { AAA: 1, BBB: 2 } });
  const changes = { label: 'x', quantity: -1, multiplier: 10, method: 'obstacle', accuracy: 'high', note: undefined };
  const other = Object.entries(option({ weights: { bbb: 2, AAA: 1 }, ...changes }));
  expect(isHeld(Object.fromEntries(other.toReversed()), held)).toBe(true);
  expect(isHeld(option({ weights: { AAA: 2, BBB: 1 } }), held)).toBe(false);
});

test('a field that the terms gain tells two contracts apart, and keeps them from sharing a job', () => {
  expect(isHeld(option({ barrier: 80 }), option({ barrier: 70 }))).toBe(false);
  const market = new NamedMarket(testMarket());
  const jobMarket = (changes) => resolveOption(option(changes), market, DATE).job.market;
  expect(jobMarket({ strike: 90, quantity: 1 })).toBe(jobMarket({}));
  expect(jobMarket({ barrier: 80 })).not.toBe(jobMarket({}));
});
