/** Positions, and the terms of the contracts that they hold. */
import type { Accuracy, MethodName } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import type { PayoffKind } from '../../../common/payoffs.ts';
import type { Call, Checked, Id } from '../../../platform/dispatcher/api.ts';
import type { MarketChoice } from '../../market/calibrations/api.ts';

export interface Leg {
  /** An asset of the calibration. Letter case does not matter. */
  name: string;
  weight: number;
}

export interface OptionTerms {
  kind: 'option';
  label?: string;
  payoff: PayoffKind;
  right: 'put' | 'call';
  /** Of any sign. */
  strike: number;
  /** 1 to 100, each name once. Per-asset figures and views number the assets in this order. */
  legs: Leg[];
  expiry: IsoDate;
  /** A list is Bermudan exercise: on those dates, and at expiry. */
  exercise: 'american' | 'european' | IsoDate[];
  /** Contracts; negative when short. */
  quantity: number;
  /** Units of the underlying in one contract. */
  multiplier: number;
  method: 'auto' | MethodName;
  accuracy: Accuracy;
}

export interface ShareTerms {
  kind: 'shares';
  label?: string;
  name: string;
  /** Negative when short. */
  quantity: number;
}

export type PositionTerms = OptionTerms | ShareTerms;

export interface Position {
  id: number;
  portfolioId: number;
  terms: PositionTerms;
  /** The contract in words, without its expiry or quantity: "American put 100 on 0.6 AAA + 0.4 BBB". */
  description: string;
  /** The broker's account, for a position that was imported with one. */
  account?: string;
}

export interface PositionCalls {
  'positions.list': Call<{ portfolioId: number }, Position[]>;
  /** Takes a half-filled ticket and stores nothing. Fields read as in `positions.add`: `terms.legs[1].weight`. */
  'positions.check': Call<{ terms: unknown } & Partial<MarketChoice>, Checked>;
  'positions.add': Call<{ portfolioId: number; terms: PositionTerms }, Position>;
  'positions.update': Call<Id & { terms: PositionTerms }, Position>;
  'positions.duplicate': Call<Id, Position>;
  'positions.delete': Call<Id, null>;
  'positions.restore': Call<Id, Position>;
  /** Changes the terms of several positions in one transaction, as when a name is respelt. */
  'positions.updateAll': Call<{ changes: (Id & { terms: PositionTerms })[] }, Position[]>;
}
