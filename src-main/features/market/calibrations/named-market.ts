import { nameKey } from '../../../common/names.ts';
import { listed } from '../../../common/text.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { Market } from './api.ts';

/** A market whose assets can be looked up by name. */
export class NamedMarket {
  readonly figures: Market;
  private readonly places: Map<string, number>;

  constructor(figures: Market) {
    this.figures = figures;
    this.places = new Map(figures.assets.map(({ name }, place) => [nameKey(name), place]));
  }

  has(name: string): boolean {
    return this.places.has(nameKey(name));
  }

  /** The market of these names alone, in their order. */
  select(names: readonly string[]): Market {
    const places = names.flatMap((name) => this.places.get(nameKey(name)) ?? []);
    if (places.length < names.length) {
      const missing = listed(names.filter((name) => !this.has(name)));
      throw new ServiceError('missing-market', `The calibration has no figures for ${missing}.`);
    }
    const { assets, correlation } = this.figures;
    return {
      ...this.figures,
      assets: places.map((i) => assets[i]),
      correlation: places.map((i) => places.map((j) => correlation[i][j])),
    };
  }
}
