/**
 * Interpolation in time. The boundary leaves expiry, and each change of a curve, like a root of the time before it,
 * and settles once drift outweighs diffusion. So each period is a panel with its own Chebyshev nodes in
 *
 *     u ∝ ln(1 + (time to the panel's end / settling time)^POWER).
 *
 * The end itself, u = 0, is not a node: there f has a kink in the mix wherever the two sides' yields cross.
 */

export interface Panel {
  start: number;
  end: number;
  settlingTime: number;
  /** Its nodes among all the panels' nodes. None if exercise is never optimal in it. */
  firstNode: number;
  nodeCount: number;
}

const POWER = 0.5;

function stretched({ settlingTime }: Panel, timeToEnd: number): number {
  return Math.log1p((timeToEnd / settlingTime) ** POWER);
}

/** From just above 0 up to 1. */
function nodePlace(panel: Panel, k: number): number {
  return Math.sin((Math.PI * (k + 1)) / (2 * panel.nodeCount)) ** 2;
}

export function nodeTimes(panel: Panel): number[] {
  const length = stretched(panel, panel.end - panel.start);
  return Array.from({ length: panel.nodeCount }, (_, k) =>
    k === panel.nodeCount - 1
      ? panel.start
      : panel.end - panel.settlingTime * Math.expm1(length * nodePlace(panel, k)) ** (1 / POWER),
  );
}

export function panelAt(panels: readonly Panel[], time: number): Panel {
  return panels.find((panel) => time < panel.end) ?? panels[panels.length - 1];
}

/** Each node's weight in the value at `time`, by the barycentric formula. */
export function interpolationWeights(panel: Panel, time: number): Float64Array {
  const place = stretched(panel, Math.max(panel.end - time, 0)) / stretched(panel, panel.end - panel.start);
  const weights = new Float64Array(panel.nodeCount);
  let total = 0;
  for (let k = 0; k < weights.length; k++) {
    const node = nodePlace(panel, k);
    if (node === place) return weights.map((_, i) => Number(i === k));
    weights[k] = ((k % 2 === 0 ? 1 : -1) * (k === weights.length - 1 ? 0.5 : 1) * node) / (place - node);
    total += weights[k];
  }
  return weights.map((weight) => weight / total);
}
