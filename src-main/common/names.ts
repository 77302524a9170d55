/** The names of assets, portfolios and scenarios: telling them apart, ordering them and reading them. */

/** Two names are the same if their keys are: neither letter case nor space around them matters. */
export const nameKey = (name: string): string => name.trim().normalize('NFC').toUpperCase();

/** Also takes a minus sign copied from a screen for a hyphen typed at a prompt. */
export const looseKey = (name: string): string => nameKey(name).replaceAll('−', '-');

export const sameName = (a: string, b: string): boolean => nameKey(a) === nameKey(b);

/** The same order whatever the machine's language. */
export const alphabetically = (a: string, b: string): number => a.localeCompare(b, 'en');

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
