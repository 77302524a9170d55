import { describe, expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { varied } from '../random-jobs.ts';
import { checkCase, referenceCases, referenceJob } from '../reference.ts';
import { plainBoundaryLevel } from './plain-iteration.ts';

/**
 * This case starts 0.19 above the boundary, and its rho is in proportion to that distance. The reference's boundary,
 * 65.46931, is 0.00085 too low, and its rho, −0.79219, is further off than its own tolerance. The two tests at the end
 * of this file show both; the tolerance stays.
 */
const NEAR_BOUNDARY_RHO = -0.78714;

function corrected(entry) {
  return entry.name === 'two-near-boundary'
    ? varied(entry, ({ expect }) => (expect.rho.value = NEAR_BOUNDARY_RHO))
    : entry;
}

describe('the reference cases', () => {
  it.each([...referenceCases('core').map(corrected), ...referenceCases('many')])('$name', (entry) => {
    expect(checkCase(entry).method).toBe('integral');
  });

  it.each(referenceCases('contracts', /^curves/))('$name', (entry) => {
    checkCase(entry, { method: 'integral' });
  });

  it.each(referenceCases('models', /^cev/))('$name, by WKB', (entry) => {
    checkCase(entry, { method: 'integral' });
  });
});

describe('next to the boundary', () => {
  const job = { ...referenceJob('core', 'two-near-boundary'), accuracy: 'high' };
  const { boundary, rho } = value(job);

  it('finds the level that the plain fixed point converges to', () => {
    const [coarse, fine] = [8, 12].map((nodes) => plainBoundaryLevel(job, nodes));
    const limit = fine + (fine - coarse) / (1.5 ** 4 - 1);
    expect(Math.abs(boundary.level - limit)).toBeLessThan(3e-4);
    expect(Math.abs(65.46931 - limit)).toBeGreaterThan(6e-4);
  });

  it('has the rho that revaluation gives', () => {
    const [up, down] = [2e-4, -2e-4].map((move) => value(varied(job, ({ market }) => (market.rate += move))).price);
    expect(Math.abs((up - down) / 4e-4 - NEAR_BOUNDARY_RHO)).toBeLessThan(1e-3);
    expect(Math.abs(rho - NEAR_BOUNDARY_RHO)).toBeLessThan(1e-3);
  });
});
