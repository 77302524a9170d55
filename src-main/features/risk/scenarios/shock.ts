/** Applies shocks to a market, in order. A shock to a term structure moves every step of it. */
import { snapCorrelation } from '../../../../src-engine/index.ts';
import { nameKey } from '../../../common/names.ts';
import { listed } from '../../../common/text.ts';
import { SMALLEST_REMAINDER } from '../../book/valuation/dividends.ts';
import type { Market, MarketAsset, TermStructure } from '../../market/calibrations/api.ts';
import type { Shock } from './api.ts';

/** The engine's limits. A figure that a shock would take beyond them is held there. */
const LIMITS = { vol: [0, 10], correlation: [-1, 1], rate: [-1, 2], yield: [-1, 2] } as const;
const FIGURE_NAMES = { spot: 'spot', vol: 'volatility', correlation: 'correlation', rate: 'rate', yield: 'yield' };

function moved(value: number, { mode, size }: Shock): number {
  if (mode === 'level') return size;
  return mode === 'relative' ? value * (1 + size) : value + size;
}

/** One shock, which remembers whose figures it had to hold at a limit. */
class ShockApplication {
  readonly held = new Set<string>();
  private readonly shock: Shock;
  private readonly chosen: Set<string>;

  constructor(shock: Shock) {
    this.shock = shock;
    this.chosen = new Set(shock.names.map(nameKey));
  }

  applyTo(market: Market): Market {
    const { factor } = this.shock;
    if (factor === 'rate') return { ...market, rate: this.curve(market.rate, 'the market') };
    if (factor === 'correlation') return { ...market, correlation: this.correlation(market) };
    const shocked = (asset: MarketAsset): MarketAsset =>
      factor === 'spot'
        ? { ...asset, spot: this.figure(asset.spot, asset.name) }
        : { ...asset, [factor]: this.curve(asset[factor], asset.name) };
    return { ...market, assets: market.assets.map((asset) => (this.takes(asset) ? shocked(asset) : asset)) };
  }

  private takes({ name }: MarketAsset): boolean {
    return this.chosen.size === 0 || this.chosen.has(nameKey(name));
  }

  private figure(value: number, owner: string): number {
    const { factor } = this.shock;
    const [low, high] = factor === 'spot' ? [SMALLEST_REMAINDER * value, Infinity] : LIMITS[factor];
    const shocked = moved(value, this.shock);
    const asked = factor === 'correlation' ? snapCorrelation(shocked) : shocked;
    if (asked < low || asked > high) this.held.add(owner);
    return Math.min(Math.max(asked, low), high);
  }

  private curve(structure: TermStructure, owner: string): TermStructure {
    if (typeof structure === 'number') return this.figure(structure, owner);
    return structure.map(({ until, value }) => ({ until, value: this.figure(value, owner) }));
  }

  private correlation({ assets, correlation }: Market): number[][] {
    const taken = assets.map((asset) => this.takes(asset));
    const moves = (i: number, j: number): boolean =>
      i !== j && (this.chosen.size === 1 ? taken[i] || taken[j] : taken[i] && taken[j]);
    return correlation.map((row, i) =>
      row.map((value, j) => (moves(i, j) ? this.figure(value, assets[i].name) : value)),
    );
  }
}

/** The correlations may be impossible afterwards. */
export function applyShocks(start: Market, shocks: readonly Shock[]): { market: Market; notices: string[] } {
  const known = new Set(start.assets.map(({ name }) => nameKey(name)));
  const unknown = [...new Set(shocks.flatMap(({ names }) => names))].filter((name) => !known.has(nameKey(name)));
  const notices = unknown.length > 0 ? [`The calibration has no ${listed(unknown)} to shock.`] : [];
  let market = start;
  for (const shock of shocks) {
    const application = new ShockApplication(shock);
    market = application.applyTo(market);
    if (application.held.size === 0) continue;
    notices.push(
      `The shock would take a ${FIGURE_NAMES[shock.factor]} of ${listed([...application.held])} past its limit, where it is held.`,
    );
  }
  return { market, notices };
}
