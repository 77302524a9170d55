import type { Exposure } from '../service/types.ts';

export interface Heading {
  label: string;
  unit?: string;
  explanation?: string;
  /** Text is set to the left, and figures to the right. */
  isText?: boolean;
}

export interface TextColumn<Row> extends Heading {
  text: (row: Row) => string;
}

export interface FigureColumn<Row> extends Heading {
  unit: string;
  explanation: string;
  value: (row: Row) => number;
  decimals: number;
  /** Replaces the plain figure. */
  text?: (row: Row) => string;
  /** The figure's standard error. */
  error?: (row: Row) => number;
  total?: boolean;
  strong?: boolean;
}

type ExposureKey = Exclude<keyof Exposure, 'name'>;

/** The columns of a table of risk by underlying. */
export function exposureColumns(currency: string): Record<ExposureKey, FigureColumn<Exposure>> {
  const column = (key: ExposureKey, label: string, unit: string, decimals: number, explanation: string) => {
    const total = key !== 'spot' && key !== 'deltaShares';
    return { label, unit, decimals, explanation, total, value: (row: Exposure) => row[key] };
  };
  const perPercent = `${currency} / 1%`;
  return {
    spot: column('spot', 'Spot', currency, 2, 'From the calibration.'),
    deltaShares: column('deltaShares', 'Delta', 'shares', 1, 'The shares of this name that it behaves like.'),
    deltaCash: column('deltaCash', 'Delta', currency, 0, 'Delta in shares × spot.'),
    gamma: column('gamma', 'Gamma', perPercent, 1, 'Change in this name’s cash delta if it alone rises 1%.'),
    crossGamma: column('crossGamma', 'Cross gamma', perPercent, 1, 'Change in it if all the other names rise 1%.'),
    vega: column('vega', 'Vega', `${currency} / vol pt`, 1, 'Gain if this name’s volatility rises one point.'),
  };
}
