/** A tensor grid of up to three axes. A field holds one number for each node, with axis 0 running fastest. */
import { nodesOf, stencilAt, type AxisShape, type Stencil } from './axis.ts';

export interface Grid {
  nodes: Float64Array[];
  strides: number[];
  size: number;
}

export function buildGrid(axes: readonly AxisShape[], density: number): Grid {
  const nodes = axes.map((axis) => nodesOf(axis, density));
  const counts = (end: number): number => nodes.slice(0, end).reduce((count, { length }) => count * length, 1);
  return { nodes, strides: nodes.map((_, k) => counts(k)), size: counts(nodes.length) };
}

/** The field Πₖ factors[k][jₖ]. */
export function productField(factors: readonly Float64Array[]): Float64Array {
  return factors.reduce((field, factor) => {
    const wider = new Float64Array(field.length * factor.length);
    for (let j = 0, p = 0; j < factor.length; j++) {
      for (let i = 0; i < field.length; i++) wider[p++] = field[i] * factor[j];
    }
    return wider;
  });
}

/** Applies one stencil for each axis to a field. */
export function contract({ strides }: Grid, field: ArrayLike<number>, stencils: readonly Stencil[]): number {
  const along = (axis: number, base: number): number => {
    if (axis < 0) return field[base];
    const { first, weights } = stencils[axis];
    let sum = 0;
    for (let j = 0; j < weights.length; j++) sum += weights[j] * along(axis - 1, base + (first + j) * strides[axis]);
    return sum;
  };
  return along(stencils.length - 1, 0);
}

/** The field at every combination of the coordinates in `targets`, interpolated one axis at a time. */
export function resample(grid: Grid, field: Float64Array, targets: readonly Float64Array[]): Float64Array {
  let source = field;
  let stride = 1;
  for (const [axis, nodes] of grid.nodes.entries()) {
    const count = targets[axis].length;
    const blocks = source.length / (stride * nodes.length);
    const result = new Float64Array(blocks * count * stride);
    for (let j = 0; j < count; j++) {
      const { first, weights } = stencilAt(nodes, targets[axis][j]);
      for (let block = 0; block < blocks; block++) {
        const to = (block * count + j) * stride;
        for (let w = 0; w < weights.length; w++) {
          const from = (block * nodes.length + first + w) * stride;
          for (let i = 0; i < stride; i++) result[to + i] += weights[w] * source[from + i];
        }
      }
    }
    source = result;
    stride *= count;
  }
  return source;
}

/** How much a field changes over one cell at node `p`, along one axis; zero at the axis's ends. */
export function cellChange({ nodes, strides }: Grid, field: ArrayLike<number>, p: number, axis: number): number {
  const stride = strides[axis];
  const j = Math.floor(p / stride) % nodes[axis].length;
  return j === 0 || j === nodes[axis].length - 1 ? 0 : Math.abs(field[p + stride] - field[p - stride]) / 2;
}

/**
 * max(first, second), averaged over the cell where the two cross. Taken at the nodes alone, its error would depend on
 * where the kink falls between them, and could not be extrapolated away.
 */
export function smoothMax(grid: Grid, first: Float64Array, second: Float64Array): Float64Array {
  const { size, strides } = grid;
  const gap = new Float64Array(size);
  const result = new Float64Array(size);
  for (let p = 0; p < size; p++) gap[p] = second[p] - first[p];
  for (let p = 0; p < size; p++) {
    let width = 0;
    for (let axis = 0; axis < strides.length; axis++) {
      const stride = strides[axis];
      const crosses = p >= stride && p + stride < size && gap[p - stride] * gap[p + stride] < 0;
      if (crosses) width = Math.max(width, cellChange(grid, gap, p, axis));
    }
    const overlap = width / 2 - Math.abs(gap[p]);
    result[p] = (gap[p] > 0 ? second[p] : first[p]) + (overlap > 0 ? overlap ** 2 / (2 * width) : 0);
  }
  return result;
}
