/** Colour scales. */
import type { Range } from './axes.ts';

/** The channels of "#rrggbb", or of the "#rgb" that a minifier makes of it. */
function channels(hex: string): number[] {
  const digits = hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex;
  return [1, 3, 5].map((at) => parseInt(digits.slice(at, at + 2), 16));
}

/** The colour of `value` on a scale whose `colors` are spread evenly over the range. */
export function colorAt(colors: string[], [low, high]: Range, value: number): string {
  const share = high > low ? Math.min(Math.max((value - low) / (high - low), 0), 1) : 0.5;
  const position = share * (colors.length - 1);
  const index = Math.min(Math.floor(position), colors.length - 2);
  const [from, to] = [channels(colors[index]), channels(colors[index + 1])];
  const mixed = from.map((channel, i) => Math.round(channel + (to[i] - channel) * (position - index)));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}
