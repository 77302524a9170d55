/** Portfolios: named sets of positions, each with one currency. */
import type { Call, Id } from '../../../platform/dispatcher/api.ts';

export interface Portfolio {
  id: number;
  name: string;
  /** Three capital letters. */
  currency: string;
  /** The sample book: its names and figures are made up. */
  synthetic: boolean;
  positionCount: number;
}

export interface PortfolioCalls {
  'portfolios.create': Call<Pick<Portfolio, 'name' | 'currency'>, Portfolio>;
  'portfolios.update': Call<Pick<Portfolio, 'id' | 'name' | 'currency'>, Portfolio>;
  /** Each `delete` is undone by its `restore`. */
  'portfolios.delete': Call<Id, null>;
  'portfolios.restore': Call<Id, Portfolio>;
}
