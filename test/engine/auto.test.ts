/** The reference cases with the method left to `auto`. Those of three or more assets run in their methods' own tests. */
import { describe, expect, it } from 'vitest';
import { applicableMethods, parseJob } from '../../src-engine/index.ts';
import { checkCase, referenceCases } from './reference.ts';

const isQuick = ({ job, refuse }) => refuse || job.market.assets.length < 3;

describe.each(['edges', 'contracts', 'models'])('%s', (file) => {
  it.each(referenceCases(file).filter(isQuick))('$name', (entry) => {
    checkCase(entry);
  });
});

it.each(referenceCases('contracts').filter((entry) => !isQuick(entry)))('chooses the method for $name', ({ job }) => {
  const [first] = applicableMethods(parseJob(job)).filter(({ objection }) => !objection);
  expect(first.method).toBe(job.market.assets.length === 3 ? 'obstacle' : 'regression');
});
