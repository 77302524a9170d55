import { expect, test } from 'vitest';
import { findingsOf, verdictOf } from '../../../src-renderer/position/comparison/findings.ts';
import { curvesOf, gapsFrom } from '../../../src-renderer/position/comparison/pictures.ts';

const bandsBelow = (level) => (level === null ? [] : [{ from: null, to: { level, error: 0.1, reliable: true } }]);
const view = (points, assets = [0]) => ({
  assets,
  points: points.map(([time, level]) => ({ time, bands: bandsBelow(level) })),
});
const valued = (method, drawn, warnings = []) => ({
  method,
  state: 'valued',
  result: { warnings },
  boundary: { state: 'drawn', view: drawn },
});

test('boundaries are subtracted only at moments that both have, on the same side of a jump', () => {
  const reference = view([
    [0, 80],
    [0.25, 82],
    [0.5, 60],
    [0.5, 85],
    [1, 100],
  ]);
  const other = view([
    [0, 80.5],
    [0.3, 83],
    [0.5, 59],
    [0.5, 85.25],
    [1, null],
  ]);
  expect(gapsFrom(reference, other)).toEqual([0.5, undefined, -1, 0.25, null]);
});

test('a method keeps its colour, and a boundary of another slice is not overlaid', () => {
  const rows = [
    { method: 'integral', state: 'failed' },
    valued('obstacle', view([], [0, 1])),
    valued('regression', view([], [1])),
  ];
  expect(curvesOf(rows).map(({ place }) => place)).toEqual([1]);
});

test('agreement is claimed only between two methods or more, and a disagreement names its pair', () => {
  const rows = [valued('integral', view([])), valued('obstacle', view([]), ['Coarse grid.'])];
  expect(verdictOf({ rows: rows.slice(1), disagreements: [] }).tone).toBe('info');
  expect(verdictOf({ rows, disagreements: [] }).tone).toBe('good');
  const disagreements = [{ figure: 'price', methods: ['integral', 'obstacle'], difference: 0.5, allowed: 0.012 }];
  expect(verdictOf({ rows, disagreements }).tone).toBe('warning');
  expect(findingsOf({ rows, disagreements })).toEqual([
    expect.stringMatching(/^Integral.* and Obstacle.* price by 0\.50; .* 0\.012\.$/),
    expect.stringMatching(/^Obstacle.*Coarse grid/),
  ]);
});

test('methods that first find a boundary on different days are not said to agree on it', () => {
  const row = (method, time) => ({ method, state: 'valued', result: { boundary: { next: { time } } } });
  const verdict = (time) => verdictOf({ rows: [row('projection', 0.1), row('regression', time)], disagreements: [] });
  expect(verdict(0.1).tone).toBe('good');
  expect(verdict(0.2)).toEqual({ tone: 'info', text: expect.stringContaining('different days') });
});
