export interface Timing {
  wallMs: number;
  /** Of all the process's threads. */
  cpuMs: number;
}

/** Starts a stopwatch, and returns the function that reads it. */
export function stopwatch(): () => Timing {
  const [cpu, wall] = [process.cpuUsage(), performance.now()];
  return () => {
    const wallMs = performance.now() - wall;
    const { user, system } = process.cpuUsage(cpu);
    return { wallMs, cpuMs: (user + system) / 1000 };
  };
}

export const mean = (values: readonly number[]): number => values.reduce((sum, x) => sum + x, 0) / values.length;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
