import { figureOf, NAME_MEASURES, unitOf, type BY_NAME, type Exposure } from '../../src-main/common/measures.ts';

export interface Heading {
  label: string;
  unit?: string;
  explanation?: string;
  /** Text is set to the left, and figures to the right. */
  isText?: boolean;
}

export interface TextColumn<Row> extends Heading {
  text: (row: Row) => string;
}

export interface FigureColumn<Row> extends Heading {
  unit: string;
  explanation: string;
  value: (row: Row) => number;
  decimals: number;
  /** Replaces the plain figure. */
  text?: (row: Row) => string;
  /** The figure's standard error. */
  error?: (row: Row) => number;
  total?: boolean;
  strong?: boolean;
}

type ExposureColumns = Record<keyof typeof BY_NAME, FigureColumn<Exposure>>;

/** The columns of a table of risk by underlying. */
export function exposureColumns(currency: string): ExposureColumns {
  const columns = NAME_MEASURES.map((measure) => {
    const { key, label, decimals, meaning: explanation, adds } = measure;
    const value = (row: Exposure) => figureOf(row, key);
    return [key, { label, unit: unitOf(measure, currency), decimals, explanation, total: adds === 'always', value }];
  });
  return Object.fromEntries(columns) as ExposureColumns;
}
