import { expect, test } from 'vitest';
import { missingNames, renamed } from '../../../src-renderer/book/names.ts';

const basket = {
  kind: 'option',
  legs: [
    { name: 'oak', weight: 2 },
    { name: 'ELM', weight: -1 },
  ],
};
const shares = { kind: 'shares', name: 'elm', quantity: 5 };

test('a missing name is listed once, whatever its letter case', () => {
  expect(missingNames([{ terms: shares }, { terms: basket }], ['OAK'])).toEqual(['ELM']);
});

test('respelling a name keeps its weight and the other names', () => {
  expect(renamed(basket, 'elm', 'ELM.L').legs).toEqual([
    { name: 'oak', weight: 2 },
    { name: 'ELM.L', weight: -1 },
  ]);
  expect(renamed(shares, 'ELM', 'ELM.L')).toEqual({ ...shares, name: 'ELM.L' });
});
