/** Assets' names: telling them apart, reading them and listing them. */

const MOST_LISTED = 6;

/** Two names are the same if their keys are, as in the service. */
export const nameKey = (name: string) => name.trim().normalize('NFC').toUpperCase();

export const sameName = (a: string, b: string) => nameKey(a) === nameKey(b);

export const assetNamed = <Asset extends { name: string }>(assets: Asset[], name: string) =>
  assets.find((asset) => sameName(asset.name, name));

/** The names in typed or pasted text. One that the calibration has may hold spaces; others are split at them. */
export function namesIn(text: string, assets: { name: string }[]): string[] {
  return text
    .split(/[,;\t\n]/)
    .flatMap((part) => (assetNamed(assets, part) ? [part.trim()] : part.split(/\s+/)))
    .filter(Boolean)
    .map((name) => assetNamed(assets, name)?.name ?? name);
}

/** "A, B and C", or the first few and how many more. */
export function someOf(names: string[]): string {
  const shown = names.length > MOST_LISTED + 1 ? names.slice(0, MOST_LISTED) : names;
  const more = shown === names ? [] : [`${names.length - MOST_LISTED} more`];
  return new Intl.ListFormat('en-GB').format([...shown, ...more]);
}
