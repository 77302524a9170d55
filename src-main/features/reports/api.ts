/** Greek reports: a preview, and the same figures as a file. */
import type { Call } from '../../platform/dispatcher/api.ts';
import type { FileBytes } from '../../platform/tables/api.ts';
import type { Position } from '../book/positions/api.ts';
import type { ScenarioSource } from '../risk/scenarios/api.ts';

export type ReportFormat = 'csv' | 'xlsx' | 'pdf';

export interface ReportRequest {
  source: ScenarioSource;
  /** How many options get a chart of their boundary, the nearest to exercise first; 12 by default. */
  charts?: number;
}

/** What the report is of: the portfolio, the valuation time, the calibration. */
export interface ReportFact {
  /** Its name in a CSV file. */
  key: string;
  label: string;
  text: string;
}

export interface PrintedColumn {
  label: string;
  unit: string;
  kind: 'text' | 'date' | 'figure';
  /** Its cells are sentences of the service's, not names or labels of the user's. */
  sentences?: true;
}

export interface PrintedCell {
  text: string;
  /** The figure in full, where `text` has rounded it. */
  value?: number;
  /** A second, smaller line. */
  detail?: string;
}

/** A table as the PDF and the preview show it. */
export interface PrintedTable {
  title: string;
  explanation: string;
  /** What to say if it has no rows. */
  empty: string;
  columns: PrintedColumn[];
  /** How many of the first columns say what a row is about. */
  keyColumns: number;
  rows: PrintedCell[][];
  total: PrintedCell[] | null;
}

export interface PrintedReport {
  title: string;
  currency: string;
  facts: ReportFact[];
  notices: string[];
  totals: { label: string; text: string; value: number | null; unit: string; meaning: string }[];
  sections: { title: string; tables: PrintedTable[] }[];
}

export interface ReportPreview extends PrintedReport {
  /** The options whose boundaries the PDF charts. `scenarios.boundaries` draws each. */
  charted: { position: Position; levelName: string }[];
}

export interface ReportFile extends FileBytes {
  /** What the report warns of, such as positions that it leaves out. */
  notices: string[];
}

/** The preload puts this at `window.frontfixFiles`. Without it the page saves a file as a download. */
export interface FileSaver {
  /** Asks the user where. Resolves to false if nothing was saved. */
  save(file: FileBytes): Promise<boolean>;
}

export interface ReportCalls {
  'reports.preview': Call<ReportRequest, ReportPreview, { progress: number }>;
  'reports.export': Call<ReportRequest & { format: ReportFormat }, ReportFile, { progress: number }>;
}
