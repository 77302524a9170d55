import { expect, it } from 'vitest';
import { value } from '../../../src-engine/index.ts';
import { buildProblem } from '../../../src-engine/job/problem.ts';
import { jobOf } from '../views/support.ts';

it("leaves out a basket's assets of no weight, but not those of a minimum", () => {
  const correlation = [
    [1, 0.1, 0.2],
    [0.1, 1, 0.3],
    [0.2, 0.3, 1],
  ];
  const problemOf = (payoff) => buildProblem(jobOf([10, 20, 30], { payoff, weights: [2, 0, 3] }, { correlation }));
  expect(problemOf('basket')).toMatchObject({
    jobIndex: [0, 2],
    payoff: { weights: [2, 3] },
    model: {
      assets: [{ spot: 10 }, { spot: 30 }],
      correlation: [
        [1, 0.2],
        [0.2, 1],
      ],
    },
  });
  expect(problemOf('min').jobIndex).toEqual([0, 1, 2]);
});

it("gives the result in the job's order of assets", () => {
  const job = jobOf([10, 20, 30], { weights: [0, 2, 1], expiry: 0 });
  const result = value({ ...job, outputs: ['greeks', 'boundary'] });
  expect(result.delta).toEqual([0, -2, -1]);
  expect(result.boundary.trigger.assets).toEqual([1, 2]);
});

it.each([
  [[0.75, 0.25, 0.75], { style: 'bermudan', times: [0.25, 0.75, 1] }],
  [[0], { style: 'bermudan', times: [0, 1] }],
  [[1], { style: 'european' }],
])('reads the exercise dates %j', (exercise, expected) => {
  expect(buildProblem(jobOf([100], { exercise })).exercise).toEqual(expected);
});
