/** Writes positions in the template's layout, so that reading the file gives the same terms to the last digit. */
import { stringify } from 'csv-stringify/sync';
import { PAYOFFS } from '../../../common/payoffs.ts';
import type { OptionTerms, Position } from '../../book/positions/api.ts';
import type { ExportFormat } from '../api.ts';
import { guarded, HEADINGS, type Heading } from './format.ts';

export interface ExportRequest {
  positions: Pick<Position, 'terms' | 'account'>[];
  currency?: string;
  format: ExportFormat;
}

type Cells = Partial<Record<Heading, string | number>>;

/** In characters. */
const COLUMN_WIDTHS: Partial<Record<Heading, number>> = { Id: 5, Label: 28, 'Exercise dates': 24, Account: 20 };
const USUAL_WIDTH = 12;

function optionCells({ payoff, right, strike, expiry, exercise, multiplier, method, accuracy }: OptionTerms): Cells {
  const style = Array.isArray(exercise)
    ? { Exercise: 'bermudan', 'Exercise dates': exercise.join(' ') }
    : { Exercise: exercise };
  const contract = { Payoff: PAYOFFS[payoff].word, Right: right, Strike: strike, Expiry: expiry, ...style };
  return { ...contract, Multiplier: multiplier, Method: method, Accuracy: accuracy };
}

function rowsOf({ positions, currency, format }: ExportRequest): (string | number | undefined)[][] {
  const text = (typed?: string) => (typed ? guarded(typed, format === 'xlsx') : undefined);
  const rows = positions.flatMap(({ terms, account }, index): Cells[] => {
    const Id = index + 1;
    const own = { Id, Kind: terms.kind, Label: text(terms.label), Quantity: terms.quantity };
    const first = { ...own, Currency: currency, Account: text(account) };
    if (terms.kind === 'shares') return [{ ...first, Name: text(terms.name) }];
    return terms.legs.map(({ name, weight }, leg) => ({
      ...(leg === 0 && { ...first, ...optionCells(terms) }),
      ...{ Id, Name: text(name), Weight: weight },
    }));
  });
  return [[...HEADINGS], ...rows.map((cells) => HEADINGS.map((heading) => cells[heading]))];
}

export async function writeTemplate(request: ExportRequest): Promise<Buffer> {
  const rows = rowsOf(request);
  // Without the mark, Excel reads the file in the machine's code page. Quotes keep a label's ; from passing for a separator.
  if (request.format === 'csv') return Buffer.from(stringify(rows, { bom: true, quoted_match: /[;|']/ }));
  const { default: writeWorkbook } = await import('write-excel-file/node');
  const columns = HEADINGS.map((heading) => ({ width: COLUMN_WIDTHS[heading] ?? USUAL_WIDTH }));
  const data = rows.map((cells) =>
    cells.map((value) => (typeof value === 'string' ? { value, type: String, format: '@' } : (value ?? null))),
  );
  return writeWorkbook(data, { sheet: 'Positions', columns, stickyRowsCount: 1 }).toBuffer();
}
