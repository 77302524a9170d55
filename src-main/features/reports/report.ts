/** A report's contents, whatever the format that it is written in. */
import type { ReportFact } from './api.ts';
import type { Table } from './table.ts';
import type { Measure } from './tables/measures.ts';

export interface Report {
  title: string;
  currency: string;
  /** The portfolio and the valuation time, for the foot of a page. */
  subject: string;
  facts: ReportFact[];
  notices: string[];
  /** What to say above the charts. */
  chartNotices: string[];
  totals: (Measure & { value: number })[];
  /** The first belongs with the totals. */
  sections: { title: string; tables: Table[] }[];
}
