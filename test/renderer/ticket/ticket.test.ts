import { expect, test } from 'vitest';
import { namesIn } from '../../../src-main/common/names.ts';
import { createReader } from '../../../src-renderer/forms/reader.ts';
import { amountOf, equalValueLegs, levelOf } from '../../../src-renderer/ticket/basket.ts';
import { blankDraft, draftOf, termsOf } from '../../../src-renderer/ticket/draft.ts';

const ASSETS = [
  { name: 'OAK', spot: 1427.05 },
  { name: 'ASH', spot: 3.3 },
  { name: 'BRK B', spot: 200 },
];
const legs = (...weights) => weights.map((weight, i) => ({ name: ASSETS[i].name, weight }));
const amounts = (drafts) => drafts.map((leg) => Number(amountOf(leg, ASSETS).toFixed(2)));

test('equal value shares 100 within each side of a basket, and starts each leg of a worst-of at 100', () => {
  expect(amounts(equalValueLegs('basket', legs('1', '', '-7'), ASSETS))).toEqual([50, 50, -100]);
  expect(amounts(equalValueLegs('min', legs('1', '1'), ASSETS))).toEqual([100, 100]);
});

test('the level follows the payoff, and is unknown while a weight or a spot is', () => {
  expect(['basket', 'min', 'max'].map((payoff) => levelOf(payoff, legs('0', '10', '1'), ASSETS))).toEqual([
    233, 0, 200,
  ]);
  expect(levelOf('basket', legs('1', 'x'), ASSETS)).toBeNull();
  expect(levelOf('basket', [{ name: 'ELM', weight: '1' }], ASSETS)).toBeNull();
});

test('a pasted list takes the calibration’s spelling, and keeps a name with a space whole', () => {
  expect(namesIn('oak  ash; brk b,NEW', ASSETS)).toEqual(['OAK', 'ASH', 'BRK B', 'NEW']);
});

test('opening a ticket and saving it changes nothing', () => {
  const option = {
    ...{ kind: 'option', label: 'Kept', payoff: 'max', right: 'call', strike: -1 / 3, quantity: -2.5, multiplier: 10 },
    ...{ expiry: '2026-03-20', exercise: ['2026-01-16'], method: 'regression', accuracy: 'high' },
    legs: [{ name: 'OAK', weight: 1e-7 / 3 }],
  };
  for (const terms of [option, { kind: 'shares', name: 'OAK', quantity: 1200 }]) {
    const reader = createReader();
    expect(termsOf(draftOf(terms, '2025-06-30'), reader)).toEqual(terms);
    expect(reader.slips).toEqual([]);
  }
});

test('a blank strike is missing, not zero', () => {
  const reader = createReader();
  termsOf({ ...blankDraft('2025-06-30'), legs: legs('1') }, reader);
  expect(reader.slips).toEqual([{ field: 'terms.strike', hint: 'Required', blank: true }]);
});
