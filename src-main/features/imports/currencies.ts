/** The currency in which a holding trades, as far as its row tells. */
import { isMissing } from '../../platform/tables/numbers.ts';
import type { Entry } from './columns.ts';

const MARKS = new Map(
  Object.entries({
    ...{ '€': 'EUR', '£': 'GBP', '¥': 'JPY', '₹': 'INR', '₩': 'KRW', US$: 'USD', HK$: 'HKD', C$: 'CAD', CA$: 'CAD' },
    ...{ A$: 'AUD', AU$: 'AUD', S$: 'SGD', R$: 'BRL', 美元: 'USD', 港元: 'HKD', 港币: 'HKD', EURO: 'EUR', GBX: 'GBP' },
  }),
);
/** A bare dollar sign is no mark: many currencies use it. */
const MARK = /[A-Z]{1,2}\$|[€£¥₹₩]|\b(USD|EUR|GBP|CHF|JPY|CAD|AUD|HKD|CNY|INR|SEK|NOK|DKK|PLN)\b/;
/** As Yahoo and Reuters end the tickers of the larger exchanges outside the US. */
const FOREIGN_LISTING = /\.(L|T|DE|PA|AS|BR|MI|MC|SW|ST|CO|OL|HE|VI|TO|AX|HK|SI|SS|SZ|KS|TW|NS|BO|SA|MX)$/i;

export const isListedAbroad = (ticker: string): boolean => FOREIGN_LISTING.test(ticker);

/** From its column, or else from the sign on its price. A value is often converted, and says nothing. */
export function currencyIn({ currency, price }: Entry['fields']): string {
  const text = (isMissing(currency) ? (MARK.exec(price)?.[0] ?? '') : currency).toUpperCase();
  return text === '$' ? 'USD' : (MARKS.get(text) ?? text);
}
