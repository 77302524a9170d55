import { expect, test } from 'vitest';
import { line, rules } from '../../../src-renderer/charts/marks.ts';
import { shapeOf } from '../../../src-renderer/charts/shape.ts';

test('other points and colours keep a chart’s shape; another series, a rule or a lost bound changes it', () => {
  const curve = line([[0, 1]], 'red');
  const shape = shapeOf({ xAxis: { min: 0 }, series: [curve] });
  expect(shapeOf({ xAxis: { min: 5 }, series: [line([], 'blue')] })).toBe(shape);
  expect(shapeOf({ xAxis: { min: 0 }, series: [curve, curve] })).not.toBe(shape);
  expect(shapeOf({ xAxis: { min: 0 }, series: [rules('xAxis', [1], 'red', 'solid')] })).not.toBe(shape);
  expect(shapeOf({ xAxis: { min: undefined }, series: [curve] })).not.toBe(shape);
});
