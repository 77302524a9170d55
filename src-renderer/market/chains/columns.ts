/** The columns of the dialog's tables. */
import { longDate } from '../../../src-main/common/dates.ts';
import { fixed, NO_FIGURE, plain, signed } from '../../../src-main/common/numbers.ts';
import type { TextColumn } from '../../components/figure-column.ts';
import type { ChainExpiry, FitScore, LeftOutQuote, ListedQuote } from '../../service/types.ts';
import { POINTS, type SmilePoint } from './pictures.ts';

/** A chain does not say what its currency is. */
const PER_SHARE = 'per share';

const inPoints = (vol: number | null) => fixed(vol && POINTS * vol, 2);

const EXPIRY: TextColumn<{ expiry: string }> = {
  label: 'Expiry',
  isText: true,
  text: ({ expiry }) => longDate(expiry),
};

const CONTRACT: TextColumn<ListedQuote>[] = [
  { label: 'Strike', unit: PER_SHARE, text: ({ strike }) => fixed(strike, 2) },
  { label: 'Right', isText: true, text: ({ right }) => right },
  { label: 'Bid', unit: PER_SHARE, text: ({ bid }) => fixed(bid, 2) },
  { label: 'Ask', unit: PER_SHARE, text: ({ ask }) => fixed(ask, 2) },
];

export const QUOTE_COLUMNS: TextColumn<SmilePoint>[] = [
  ...CONTRACT,
  { label: 'Bid vol', unit: '%', text: ({ bidVol }) => inPoints(bidVol) },
  { label: 'Mid vol', unit: '%', text: ({ vol }) => inPoints(vol) },
  { label: 'Ask vol', unit: '%', text: ({ askVol }) => inPoints(askVol) },
  { label: 'Model', unit: '%', text: ({ modelVol }) => inPoints(modelVol) },
  { label: 'Error', unit: 'vol pts', text: ({ error }) => signed(error, 2) },
  { label: 'Use', isText: true, text: ({ fitted, liquid }) => (liquid ? 'Liquid' : fitted ? 'Fitted' : 'Not fitted') },
];

export const EXPIRY_COLUMNS: TextColumn<ChainExpiry & FitScore>[] = [
  EXPIRY,
  { label: 'Days', text: ({ days }) => plain(days) },
  {
    label: 'Implied forward',
    unit: PER_SHARE,
    text: ({ impliedForward: own }) => (own ? `${fixed(own.forward, 2)} ± ${fixed(own.error, 2)}` : NO_FIGURE),
  },
  { label: 'Forward used', unit: PER_SHARE, text: ({ forward }) => fixed(forward, 2) },
  { label: 'Repriced', unit: 'quotes', text: ({ repriced, quotes }) => `${repriced} of ${quotes}` },
  { label: 'Error', unit: 'vol pts', text: ({ error }) => inPoints(error) },
  { label: 'Worst', unit: 'vol pts', text: ({ worstError }) => signed(POINTS * worstError, 2) },
];

export const LEFT_OUT_COLUMNS: TextColumn<LeftOutQuote>[] = [
  { label: 'Where', isText: true, text: ({ file, line }) => `${file}, line ${line}` },
  EXPIRY,
  ...CONTRACT,
  { label: 'Reason', isText: true, text: ({ reason }) => reason },
];
