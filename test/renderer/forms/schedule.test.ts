import { expect, test } from 'vitest';
import { scheduleTo } from '../../../src-renderer/forms/schedule.ts';

test('a schedule counts back from the expiry, through short months, and off weekends', () => {
  const dates = ['2024-01-31', '2024-02-29', '2024-03-29', '2024-04-30', '2024-05-31'];
  expect(scheduleTo('2024-05-31', '2024-01-02', 'monthly')).toEqual(dates);
});

test('it leaves out the start itself', () => {
  expect(scheduleTo('2024-05-31', '2024-05-17', 'weekly')).toEqual(['2024-05-24', '2024-05-31']);
});

test('a mistyped year gives no schedule rather than a partial one', () => {
  expect(scheduleTo('2204-05-31', '2024-05-17', 'weekly')).toBeNull();
});
