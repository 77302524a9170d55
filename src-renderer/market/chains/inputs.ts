/** What the trader types about a chain. An empty field leaves it to the files. */
import { entryOf, PERCENT, type Reader } from '../../forms/reader.ts';
import type { DatedEntry } from '../draft.ts';
import type { CashDividend, ChainInputs, KnownMarket } from '../../service/types.ts';

export interface TypedInputs {
  name: string;
  quoteDate: string;
  exercise: NonNullable<ChainInputs['exercise']> | '';
  spot: string;
  rate: string;
  yield: string;
  dividends: DatedEntry[];
}

export const blankInputs = (): TypedInputs => ({
  name: '',
  quoteDate: '',
  exercise: '',
  spot: '',
  rate: '',
  yield: '',
  dividends: [],
});

export const dividendEntries = (dividends: CashDividend[]): DatedEntry[] =>
  dividends.map(({ exDate, amount }) => ({ date: exDate, value: entryOf(amount, 2) }));

/** Dividends are sent only once they differ from the `known` ones. */
export function readInputs(typed: TypedInputs, known: CashDividend[], read: Reader): ChainInputs {
  const isFilled = (field: Exclude<keyof TypedInputs, 'dividends'>) => typed[field].trim() !== '';
  const checked = (field: string, value: number, isValid: boolean, hint: string) => {
    if (!isValid && !Number.isNaN(value)) read.slips.push({ field, hint, blank: false });
    return value;
  };
  const rate = (field: 'rate' | 'yield') => {
    const value = read.number(field, typed[field], PERCENT);
    return checked(field, value, Math.abs(value) <= 1, 'Must be between −100 and 100');
  };
  const spot = isFilled('spot') ? read.number('spot', typed.spot) : undefined;
  const dividends = typed.dividends.map(({ date, value }, i) => {
    const field = `dividends[${i}].amount`;
    const amount = read.entry(field, value);
    return {
      exDate: read.date(`dividends[${i}].exDate`, date),
      amount: checked(field, amount, amount >= 0, 'Must not be negative'),
    };
  });
  const isKnown =
    dividends.length === known.length &&
    dividends.every(({ exDate, amount }, i) => exDate === known[i].exDate && amount === known[i].amount);
  return {
    name: isFilled('name') ? typed.name.trim() : undefined,
    quoteDate: isFilled('quoteDate') ? read.date('quoteDate', typed.quoteDate) : undefined,
    exercise: typed.exercise === '' ? undefined : typed.exercise,
    spot: spot === undefined ? undefined : checked('spot', spot, spot > 0, 'Must be above 0'),
    rate: isFilled('rate') ? rate('rate') : undefined,
    yield: isFilled('yield') ? rate('yield') : undefined,
    dividends: isKnown ? undefined : dividends,
  };
}

/** Only what a chain can use: a whole market has surfaces and a correlation matrix too. */
export function knownPart({ asOf, rate, assets }: KnownMarket): KnownMarket {
  return {
    asOf,
    rate,
    assets: assets.map((asset) => ({
      name: asset.name,
      spot: asset.spot,
      yield: asset.yield,
      dividends: asset.dividends,
    })),
  };
}
