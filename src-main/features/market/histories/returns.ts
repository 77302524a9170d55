import type { IsoDate } from '../../../common/dates.ts';
import type { PriceSeries } from '../calibrations/api.ts';

export interface AlignedReturns {
  /** Oldest first. There is one more of them than of returns. */
  dates: IsoDate[];
  /** `returns[i][k]` is series i's log return from `dates[k]` to `dates[k + 1]`. */
  returns: number[][];
}

/** The last `window` log returns on the dates common to all the series, or as many as there are. */
export function alignedReturns(series: readonly PriceSeries[], window: number): AlignedReturns {
  const byDate = series.map(({ dates, closes }) => new Map(dates.map((date, k) => [date, closes[k]])));
  const common = series.at(0)?.dates.filter((date) => byDate.every((closes) => closes.has(date))) ?? [];
  const dates = common.slice(-window - 1);
  const paths = byDate.map((closes) => dates.flatMap((date) => closes.get(date) ?? []));
  return { dates, returns: paths.map((path) => path.slice(1).map((close, k) => Math.log(close / path[k]))) };
}
