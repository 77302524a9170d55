/** Three-point differences along one axis, as the pull of each node's two neighbours. */

/** (Aₖu)ⱼ = lowerⱼ (uⱼ₋₁ − uⱼ) + upperⱼ (uⱼ₊₁ − uⱼ). A spot axis has one run of coefficients for each variance. */
export interface Couplings {
  lower: Float64Array;
  upper: Float64Array;
}

export const couplings = (size: number): Couplings => ({
  lower: new Float64Array(size),
  upper: new Float64Array(size),
});

/** The couplings of ½ s² ∂², with s the node itself on a spot axis and 1 on the variance axis. */
export function secondDifference(nodes: Float64Array, isSpot: boolean): Couplings {
  const { lower, upper } = couplings(nodes.length);
  for (let j = 1; j < nodes.length - 1; j++) {
    const weight = (isSpot ? nodes[j] ** 2 : 1) / (nodes[j + 1] - nodes[j - 1]);
    lower[j] = weight / (nodes[j] - nodes[j - 1]);
    upper[j] = weight / (nodes[j + 1] - nodes[j]);
  }
  return { lower, upper };
}

/** Adds (level + slope · node) ∂ to every run: central inside, and one-sided at an end if it points inward. */
export function addDrift({ lower, upper }: Couplings, nodes: Float64Array, level: number, slope: number): void {
  const last = nodes.length - 1;
  for (let run = 0; run < lower.length; run += nodes.length) {
    upper[run] += Math.max(level + slope * nodes[0], 0) / (nodes[1] - nodes[0]);
    lower[run + last] += Math.max(-level - slope * nodes[last], 0) / (nodes[last] - nodes[last - 1]);
    for (let j = 1; j < last; j++) {
      const ratio = (nodes[j + 1] - nodes[j]) / (nodes[j] - nodes[j - 1]);
      const weight = (level + slope * nodes[j]) / (nodes[j + 1] - nodes[j - 1]);
      lower[run + j] -= weight * ratio;
      upper[run + j] += weight / ratio;
    }
  }
}

/** Adds the least diffusion that leaves no coupling negative: a strong central drift would make the step unstable. */
export function keepPositive({ lower, upper }: Couplings, nodes: Float64Array): void {
  for (let j = 1; j < nodes.length - 1; j++) {
    const ratio = (nodes[j + 1] - nodes[j]) / (nodes[j] - nodes[j - 1]);
    const added = Math.max(-lower[j] / ratio, -upper[j], 0);
    lower[j] += added * ratio;
    upper[j] += added;
  }
}
