import { expect, test } from 'vitest';
import { alphabetically, looseKey, sameName } from '../../../src-main/common/names.ts';

test('names are the same whatever their case, their accents’ encoding and the space around them', () => {
  expect([sameName(' oak\t', 'OAK'), sameName('Nestle\u0301', 'NESTLÉ'), sameName('BRK B', 'BRKB')]).toEqual([
    true,
    true,
    false,
  ]);
});

test('only the loose key takes a minus sign for a hyphen', () => {
  expect(looseKey('Spot −10% ')).toBe(looseKey('spot -10%'));
  expect(sameName('Spot −10%', 'Spot -10%')).toBe(false);
});

test('names are ordered as in a dictionary', () => {
  expect(['Zinc', 'elm', 'Ärm', 'OAK'].sort(alphabetically)).toEqual(['Ärm', 'elm', 'OAK', 'Zinc']);
});
