/** The desk's measures of risk: each one's name, unit and meaning, wherever it is shown. */
import type { DeskFigures } from '../service/types.ts';

export interface Measure {
  key: Exclude<keyof DeskFigures, 'value' | 'valueError'>;
  label: string;
  /** What follows the currency in its unit. */
  per: string;
  explanation: string;
}

export const GREEKS: Measure[] = [
  { key: 'deltaCash', label: 'Delta', per: '', explanation: 'The stock holding that it behaves like.' },
  { key: 'gamma', label: 'Gamma', per: '1%', explanation: 'Change in delta if every name rises 1%.' },
  { key: 'vega', label: 'Vega', per: 'vol pt', explanation: 'Gain if every volatility rises one point.' },
  { key: 'theta', label: 'Theta', per: 'day', explanation: 'Gain as one calendar day passes.' },
  { key: 'rho', label: 'Rho', per: 'bp', explanation: 'Gain if the rate rises one basis point.' },
  { key: 'correlationRisk', label: 'Correlation', per: '0.01', explanation: 'Gain if every correlation rises 0.01.' },
];

export const unitOf = ({ per }: Pick<Measure, 'per'>, currency: string) => (per ? `${currency} / ${per}` : currency);
