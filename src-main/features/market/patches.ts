import { nameKey } from '../../common/names.ts';
import type { MarketPatch } from './calibrations/api.ts';

/** Later patches win. Only the first may have correlations, since they go by the order of the names. */
export function mergePatches(patches: MarketPatch[]): MarketPatch {
  const assets = new Map<string, MarketPatch['assets'][number]>();
  for (const patch of patches) {
    for (const asset of patch.assets) {
      const earlier = assets.get(nameKey(asset.name));
      assets.set(nameKey(asset.name), { ...earlier, ...asset, name: earlier?.name ?? asset.name });
    }
  }
  const last = <Key extends 'asOf' | 'rate' | 'variance'>(key: Key) =>
    patches.findLast((patch) => patch[key] !== undefined)?.[key];
  return {
    asOf: last('asOf'),
    rate: last('rate'),
    assets: [...assets.values()],
    correlation: patches.at(0)?.correlation,
    variance: last('variance'),
    fits: patches.flatMap(({ fits }) => fits),
  };
}
