/** Every layout with one holding to a row under a header. The headings tell whose it is. */
import type { Row } from '../../../platform/tables/table.ts';
import { headingsOf, type Entry } from '../columns.ts';
import { currencyIn } from '../currencies.ts';
import type { Listing } from '../holdings.ts';
import { INTERACTIVE_BROKERS } from './activity.ts';
import { groupedEntries } from './position-statement.ts';
import { sectionsOf } from './sections.ts';

interface Layout extends Pick<Listing, 'layout' | 'broker'> {
  /** Its header has one of these headings. */
  marks: string[];
  /** For a broker whose files have no such column. */
  currency?: string;
  adapt?: (entries: Entry[], rows: Row[]) => Pick<Listing, 'entries' | 'leftOut'>;
}

const PLAIN: Layout = { layout: 'List of symbols', marks: [] };
const LAYOUTS: Layout[] = [
  {
    layout: 'Interactive Brokers portfolio export',
    broker: INTERACTIVE_BROKERS,
    marks: ['financialinstrumentdescription', 'financialinstrument'],
  },
  {
    layout: 'Interactive Brokers Flex report',
    broker: INTERACTIVE_BROKERS,
    marks: ['costbasisprice', 'clientaccountid', 'currencyprimary', 'levelofdetail', 'conid'],
  },
  {
    layout: 'Fidelity positions',
    broker: 'Fidelity',
    currency: 'USD',
    marks: ['lastpricechange', 'costbasistotal', 'currentvalue', 'daygl', 'totalgl'],
  },
  { layout: 'Fidelity statement', broker: 'Fidelity', currency: 'USD', marks: ['beginningvalue'] },
  {
    layout: 'Schwab positions',
    broker: 'Schwab',
    currency: 'USD',
    marks: ['pricechng', 'daychng', 'mktval', 'pricechangepercent', 'percentofacct', 'reinvest', 'reinvestdividends'],
  },
  {
    layout: 'tastytrade positions',
    broker: 'tastytrade',
    currency: 'USD',
    marks: ['dsopn', 'ivrank', 'underlyinglastprice'],
  },
  {
    layout: 'thinkorswim account statement',
    broker: 'thinkorswim',
    currency: 'USD',
    marks: ['optioncode', 'markvalue'],
  },
];
const POSITION_STATEMENT: Layout = {
  layout: 'thinkorswim position statement',
  broker: 'thinkorswim',
  currency: 'USD',
  marks: ['days', 'mrkchng', 'bpeffect', 'plopen', 'mark'],
  adapt: groupedEntries,
};

function layoutOf(headers: Row[]): Layout {
  const headings = headers.flatMap(headingsOf);
  const fits = ({ marks }: Layout): boolean => marks.some((mark) => headings.includes(mark));
  const grouped = headings.includes('instrument') && !headings.includes('symbol');
  return grouped && fits(POSITION_STATEMENT) ? POSITION_STATEMENT : (LAYOUTS.find(fits) ?? PLAIN);
}

export function columnarListing(rows: Row[]): Listing | undefined {
  const sections = sectionsOf(rows);
  if (sections.headers.length === 0) return undefined;
  const { layout, broker, currency = '', adapt } = layoutOf(sections.headers);
  const { entries, leftOut } = adapt?.(sections.entries, rows) ?? { entries: sections.entries, leftOut: [] };
  for (const { fields } of entries) fields.currency = currencyIn(fields) || currency;
  return { layout, broker, entries, leftOut: [...sections.leftOut, ...leftOut] };
}
