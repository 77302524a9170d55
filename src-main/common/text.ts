const MOST_NAMES_LISTED = 8;

/** Two names are the same if their keys are: letter case does not matter. */
export function nameKey(name: string): string {
  return name.normalize('NFC').toUpperCase();
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "A, B and C"; a long list is cut short. */
export function listed(items: readonly string[]): string {
  const rest = items.length - MOST_NAMES_LISTED;
  const shown = rest > 1 ? [...items.slice(0, MOST_NAMES_LISTED), `${rest} more`] : items;
  return new Intl.ListFormat('en-GB').format(shown);
}
