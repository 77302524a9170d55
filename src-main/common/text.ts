/** Parts of sentences. */
import { fixed } from './numbers.ts';

const MOST_LISTED = 8;
const LIST = new Intl.ListFormat('en-GB');

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count: number, noun: string): string => `${fixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`;

/** "A, B and C", or the first few and how many more. */
export function listed(items: readonly string[]): string {
  const rest = items.length - MOST_LISTED;
  const shown = rest > 1 ? [...items.slice(0, MOST_LISTED), `${rest} more`] : items;
  return LIST.format(shown);
}
