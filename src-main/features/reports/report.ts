/** A report's contents, whatever the format that it is written in. */
import type { ReportFact } from './api.ts';
import type { Heading, Table } from './table.ts';

export interface Report {
  title: string;
  currency: string;
  /** The portfolio and the valuation time, for the foot of a page. */
  subject: string;
  facts: ReportFact[];
  notices: string[];
  /** What to say above the charts. */
  chartNotices: string[];
  /** A value is null where it is missing. */
  totals: (Heading & { meaning: string; value: number | null })[];
  /** The first belongs with the totals. */
  sections: { title: string; tables: Table[] }[];
}
