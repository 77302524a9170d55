import { expect, test } from 'vitest';
import { Anderson } from '../../../src-engine/math/anderson.ts';

test('three slow or unstable modes are solved in four steps', () => {
  const [rates, root] = [
    [0.2, 2.5, -0.3],
    [1, -2, 3],
  ];
  const anderson = new Anderson(3);
  let point = new Float64Array(3);
  for (let count = 0; count < 4; count++) {
    const step = anderson.step(point.map((x, k) => rates[k] * (root[k] - x)));
    point = point.map((x, k) => x + step[k]);
  }
  root.forEach((x, k) => expect(point[k]).toBeCloseTo(x, 4));
});
