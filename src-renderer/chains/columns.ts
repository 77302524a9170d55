/** The columns of the dialog's tables. */
import { longDate } from '../format/dates.ts';
import { fixed, NO_FIGURE, plain, signed } from '../format/numbers.ts';
import type { ChainExpiry, FitScore, LeftOutQuote, ListedQuote } from '../service/types.ts';
import { POINTS, type SmilePoint } from './pictures.ts';

export interface Column<Row> {
  label: string;
  unit?: string;
  isText?: boolean;
  text: (row: Row) => string;
}

const inPoints = (vol: number | null) => fixed(vol && POINTS * vol, 2);

const EXPIRY: Column<{ expiry: string }> = { label: 'Expiry', isText: true, text: ({ expiry }) => longDate(expiry) };

const CONTRACT: Column<ListedQuote>[] = [
  { label: 'Strike', text: ({ strike }) => fixed(strike, 2) },
  { label: 'Right', isText: true, text: ({ right }) => right },
  { label: 'Bid', text: ({ bid }) => fixed(bid, 2) },
  { label: 'Ask', text: ({ ask }) => fixed(ask, 2) },
];

export const QUOTE_COLUMNS: Column<SmilePoint>[] = [
  ...CONTRACT,
  { label: 'Bid vol', unit: '%', text: ({ bidVol }) => inPoints(bidVol) },
  { label: 'Mid vol', unit: '%', text: ({ vol }) => inPoints(vol) },
  { label: 'Ask vol', unit: '%', text: ({ askVol }) => inPoints(askVol) },
  { label: 'Model', unit: '%', text: ({ modelVol }) => inPoints(modelVol) },
  { label: 'Error', unit: 'vol pts', text: ({ error }) => signed(error, 2) },
  { label: 'Use', isText: true, text: ({ fitted, liquid }) => (liquid ? 'Liquid' : fitted ? 'Fitted' : 'Not fitted') },
];

export const EXPIRY_COLUMNS: Column<ChainExpiry & FitScore>[] = [
  EXPIRY,
  { label: 'Days', text: ({ days }) => plain(days) },
  {
    label: 'Implied forward',
    text: ({ impliedForward: own }) => (own ? `${fixed(own.forward, 2)} ± ${fixed(own.error, 2)}` : NO_FIGURE),
  },
  { label: 'Forward used', text: ({ forward }) => fixed(forward, 2) },
  { label: 'Repriced', unit: 'quotes', text: ({ repriced, quotes }) => `${repriced} of ${quotes}` },
  { label: 'Error', unit: 'vol pts', text: ({ error }) => inPoints(error) },
  { label: 'Worst', unit: 'vol pts', text: ({ worstError }) => signed(POINTS * worstError, 2) },
];

export const LEFT_OUT_COLUMNS: Column<LeftOutQuote>[] = [
  { label: 'Where', isText: true, text: ({ file, line }) => `${file}, line ${line}` },
  EXPIRY,
  ...CONTRACT,
  { label: 'Reason', isText: true, text: ({ reason }) => reason },
];
