import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { checkCase, referenceCases } from '../reference.ts';

describe('regression on the reference cases', () => {
  it.each(referenceCases('contracts', /^bermudan-max-call-\d+$/))('$name', (entry) => {
    expect(checkCase(entry).method).toBe('regression');
  });

  const others = [
    ...referenceCases('contracts', /^(?!bermudan-max-call-\d+$)/),
    ...referenceCases('many', /^(five-index|ten-mixed|twenty-in-two-blocks)/),
    ...referenceCases('models', /^(cev-one-steep|cev-three|heston-0.0625-10|heston-0.25-9)$/),
    ...referenceCases('edges', /vol|thirty|negative-rate|double-boundary-80-5|dividend/).filter(
      ({ refuse }) => !refuse,
    ),
  ];
  it.each(others)(
    '$name is within its error estimate at fast accuracy',
    ({ job, expect: wanted, uncertainty = 1e-5 }) => {
      const { price, errorEstimate } = value({ ...job, method: 'regression', accuracy: 'fast', outputs: [] });
      expect(Math.abs(price - wanted.price.value)).toBeLessThanOrEqual(3 * errorEstimate + uncertainty);
      expect(errorEstimate).toBeLessThan(1e-3 * Math.max(job.contract.strike, price));
    },
  );
});
