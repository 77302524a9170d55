import { test } from 'vitest';
import { checkCase, referenceCases } from '../reference.ts';

const method = 'front-fixed';
const BASKETS =
  /^(one-put|one-call|two-equal|two-mixed|two-one-week|two-five-years|two-one-yield-above-rate|two-negative-correlation|two-call|two-exercise-now|three-equal|three-mixed)$/;

test.each(referenceCases('core', BASKETS))('$name: the price, the Greeks and the boundary', (entry) => {
  checkCase(entry, { method });
});

test.each(referenceCases('models', /^cev/))('$name: the price and delta', (entry) => {
  checkCase(entry, { method });
});
