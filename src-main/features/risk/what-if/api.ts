/** One option in a market that has been moved. Nothing of it is stored. */
import type { View, ViewRequest } from '../../../../src-engine/index.ts';
import type { IsoDate } from '../../../common/dates.ts';
import type { Call } from '../../../platform/dispatcher/api.ts';
import type { OptionRequest, OptionValuation } from '../../book/valuation/api.ts';
import type { Market } from '../../market/calibrations/api.ts';
import type { ScenarioDraft, Settlement } from '../scenarios/api.ts';

/** As in a scenario, the shocks are applied in order and then the days pass. They reach only the option's names. */
export interface WhatIfRequest extends OptionRequest, Pick<ScenarioDraft, 'shocks' | 'days'> {
  /** To be drawn from the same solve. */
  views: ViewRequest[];
}

export interface WhatIf {
  /** The valuation date plus the days. The views' times run from it. */
  date: IsoDate;
  /** The legs' market on that date. */
  market: Market;
  /** Null if the option ended while the days passed. */
  valuation: OptionValuation | null;
  /** How it ended, and what that paid the whole position. */
  settlement: (Settlement & { cash: number }) | null;
  /** Those asked for that the option still has on that date. */
  views: View[];
  /** A `fast` answer that a better one will replace. */
  provisional: boolean;
  /** Sentences: correlations that were repaired, a figure held at its limit. */
  notices: string[];
}

export interface WhatIfCalls {
  /** A slow option sends a `provisional` answer first. */
  'whatIf.value': Call<WhatIfRequest, WhatIf, { progress: number; provisional?: WhatIf }>;
}
