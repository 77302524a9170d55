const MOST_LISTED = 6;

/** Two names are the same if their keys are, as in the service. */
export const nameKey = (name: string) => name.trim().normalize('NFC').toUpperCase();

/** "A, B and C", or the first few and how many more. */
export function someOf(names: string[]): string {
  const shown = names.length > MOST_LISTED + 1 ? names.slice(0, MOST_LISTED) : names;
  const more = shown === names ? [] : [`${names.length - MOST_LISTED} more`];
  return new Intl.ListFormat('en-GB').format([...shown, ...more]);
}
