/** Positions from files, and back. */
import type { Call, Id } from '../../platform/dispatcher/api.ts';
import type { FileBytes, Question, ReadOptions } from '../../platform/tables/api.ts';
import type { Portfolio } from '../book/portfolios/api.ts';
import type { Position, PositionTerms } from '../book/positions/api.ts';

export interface ImportRequest {
  /** Pasted text comes as a file whose name has no extension. */
  file: FileBytes;
  /** By name. If there is none of that name it is created, by default in the file's currency or else in USD. */
  portfolio: string;
  currency?: string;
  /** The accounts to take; all of them by default. */
  accounts?: string[];
  /** Its spelling of a name is used: `BRK-B` for a broker's `BRK B`. */
  calibrationId?: number;
  options?: ReadOptions;
}

export interface ImportedRow {
  /** Counts from 1, as an editor does. */
  line: number;
  terms: PositionTerms;
  description: string;
  account?: string;
  /** What was assumed or changed in reading it. */
  notes: string[];
}

export interface LeftOutRow {
  line: number;
  /** `bad` could not be read; `unsupported` is a holding that cannot be booked; `no-position` is cash, a total, a lot. */
  kind: 'bad' | 'unsupported' | 'no-position';
  /** The start of the row, as written. */
  text: string;
  reason: string;
}

/** The positions of the portfolio that the file may be stating again. */
export interface Overlap {
  positions: Position[];
  /** How many of the file's rows are contracts that none of those positions holds. */
  newRows: number;
  /** Why they are thought to, as a sentence. */
  message: string;
}

/**
 * `replace` deletes the overlap and `replace-all` the portfolio's every position, and both book the whole file. `add`
 * books it on top. `skip` books only its new rows.
 */
export type OverlapChoice = 'replace' | 'replace-all' | 'add' | 'skip';

export interface ImportPlan {
  /** What the file was recognised as: "Fidelity positions". */
  layout: string;
  /** The portfolio's. */
  currency: string;
  /** Every account in the file, chosen or not. */
  accounts: string[];
  rows: ImportedRow[];
  leftOut: LeftOutRow[];
  warnings: string[];
  /** The names that the calibration lacks. Their positions are booked, and stay unvalued. */
  missingNames: string[];
  overlap: Overlap | null;
}

/** `otherQuestions` are those that would follow. They can be answered in any order. */
export type ImportPreview =
  { status: 'question'; question: Question; otherQuestions: Question[] } | ({ status: 'read' } & ImportPlan);

export interface ImportOutcome {
  /** Null if nothing changed, so that there is nothing to undo. */
  importId: number | null;
  portfolio: Portfolio;
  added: number;
  removed: number;
  skipped: number;
}

export interface UndoneImport {
  file: string;
  removed: number;
  restored: number;
}

export type ExportFormat = 'csv' | 'xlsx';

export interface ImportCalls {
  /** Stores nothing. */
  'imports.preview': Call<ImportRequest, ImportPreview>;
  /** One transaction. Where there is an overlap, it is refused without `onOverlap`. */
  'imports.commit': Call<ImportRequest & { onOverlap?: OverlapChoice }, ImportOutcome>;
  'imports.undo': Call<Id, UndoneImport>;
  /** The portfolio in the template's layout. Without one, the template with a few examples. */
  'imports.export': Call<{ portfolioId: number | null; format: ExportFormat }, FileBytes>;
}
