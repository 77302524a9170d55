/** The columns of the Book's grid. */
import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import { axisTime, captionOf, shortDate } from '../../src-main/common/dates.ts';
import { unitOf, type PositionFigures } from '../../src-main/common/measures.ts';
import { errorSize, fixed, plain, signedPercent } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import { element } from '../components/element.ts';
import { whenNext } from '../format/outlook.ts';
import type { Totals } from '../service/types.ts';
import { flagOf, titleOf, type Line } from './lines.ts';
import { SHOWN, type Shown, type Widths } from './widths.ts';

/** The pinned row under the positions. */
export interface TotalRow {
  figures: Totals;
  stale: boolean;
}

export type GridRow = Line | TotalRow;
type Column = ColDef<GridRow>;
type Cell = ICellRendererParams<GridRow>;

export const lineIn = (row: GridRow | undefined) => (row && 'position' in row ? row : undefined);

export function isUnsettled(row: GridRow): boolean {
  if ('position' in row) return row.stale || row.state === 'provisional';
  return row.stale || row.figures.provisional + row.figures.leftOut.pending > 0;
}

function totalsTitle({ included, leftOut }: Totals): string {
  const all = included + leftOut.pending + leftOut.expired + leftOut.failed;
  if (included === 0) return 'No total';
  return included === all
    ? `Total of ${counted(all, 'position')}`
    : `Total of only ${fixed(included, 0)} of ${counted(all, 'position')}`;
}

function titleCell({ data }: Cell): HTMLElement {
  if (!data || !('position' in data)) return element('div', 'two-lines', data ? totalsTitle(data.figures) : '');
  const { terms, description, account } = data.position;
  const details = [terms.label && description, account].filter(Boolean).join(' · ');
  if (!details) return element('div', 'two-lines', description);
  return element(
    'div',
    'labelled',
    element('div', 'truncate', titleOf(data.position)),
    element('div', 'truncate hint', details),
  );
}

function flagCell({ data }: Cell): HTMLElement {
  const line = lineIn(data);
  const flag = line && flagOf(line);
  return flag ? element('span', `badge tone-${flag.tone}`, flag.label) : element('span', '');
}

function flagDetails(line: Line | undefined): string | undefined {
  const sentences = [line?.reason, captionOf(line?.option?.exDateWarning), ...(line?.option?.warnings ?? [])];
  return sentences.filter(Boolean).join(' ') || undefined;
}

const outlookIn = (line: Line | undefined) => captionOf(line?.option?.outlook);

/** What a copy of the grid says beside a row, since it has no tooltips and no grey. */
export function noteOn(row: GridRow): string | undefined {
  if ('position' in row) return [flagDetails(row), outlookIn(row)].filter(Boolean).join(' ') || undefined;
  return [row.stale && 'Stale.', row.figures.note].filter(Boolean).join(' ');
}

const numeric = (label: string, unit: string, width: number, explanation: string): Column => ({
  colId: label,
  headerName: `${label}\n${unit}`,
  headerTooltip: explanation,
  type: 'rightAligned',
  minWidth: width,
  flex: width,
});

function measureColumn(measure: Shown, currency: string, widths: Widths): Column {
  const { key, label, meaning, decimals, adds } = measure;
  const figure = (row?: { figures: Partial<PositionFigures> | null }) => row?.figures?.[key];
  const isDue = (row: GridRow) => ('position' in row ? !!row.figures : adds === 'always' && row.figures.included > 0);
  return {
    ...numeric(label, unitOf(measure, currency), widths[key], meaning),
    valueGetter: ({ data }) => figure(data),
    valueFormatter: ({ data }) => (data && isDue(data) ? fixed(figure(data), decimals) : ''),
  };
}

/** Larger than any move that reaches a boundary. */
const NOT_TODAY = 1e6;

/** Sorts by nearness to exercise: those past the boundary first, then by today's move, then by the next boundary's day. */
function nearness(line: Line | undefined): number {
  if (line?.option?.exerciseNow) return -1;
  const next = line?.option?.outlook?.next;
  return next ? NOT_TODAY + axisTime(next.date) : Math.abs(line?.option?.trigger?.move ?? Number.MAX_VALUE);
}

function distanceText(line: Line | undefined): string {
  if (!line?.option) return '';
  const { exerciseNow, outlook, trigger } = line.option;
  if (exerciseNow) return 'now';
  return outlook ? whenNext(outlook.next) : signedPercent(trigger?.move);
}

/** The day of the next boundary stands over the move that would reach it. */
function nextBoundaryCell({ data }: Cell): HTMLElement {
  const line = lineIn(data);
  const move = signedPercent(line?.option?.outlook?.next?.move);
  return element('div', 'labelled next', element('div', '', distanceText(line)), element('div', 'hint', move));
}

function expiryOf(row: GridRow | undefined): string | undefined {
  const terms = lineIn(row)?.position.terms;
  return terms?.kind === 'option' ? terms.expiry : undefined;
}

const TERMS: Column[] = [
  {
    colId: 'position',
    headerName: 'Position',
    minWidth: 170,
    flex: 300,
    valueGetter: ({ data }) => data && ('position' in data ? titleOf(data.position) : totalsTitle(data.figures)),
    cellRenderer: titleCell,
    cellClass: 'centred',
    tooltip: ({ data }) => lineIn(data)?.position.description,
  },
  {
    colId: 'status',
    headerName: 'Status',
    width: 110,
    minWidth: 110,
    valueGetter: ({ data }) => (data && 'position' in data ? (flagOf(data)?.label ?? null) : null),
    cellRenderer: flagCell,
    tooltip: ({ data }) => flagDetails(lineIn(data)),
  },
  {
    colId: 'expiry',
    headerName: 'Expiry',
    type: 'rightAligned',
    width: 74,
    minWidth: 74,
    valueGetter: ({ data }) => expiryOf(data),
    valueFormatter: ({ value }) => (typeof value === 'string' ? shortDate(value) : ''),
  },
  {
    ...numeric('Quantity', 'lots, shares', 76, 'Contracts or shares held. Negative is short.'),
    valueGetter: ({ data }) => lineIn(data)?.position.terms.quantity,
    valueFormatter: ({ value }) => (typeof value === 'number' ? plain(value) : ''),
  },
];

const DISTANCE_MEANING =
  'The move of the underlying that reaches the exercise boundary today. Where there is none today, the day from ' +
  'which there is one, or the ex-date on whose eve there is, over the move that would reach that one.';

const [PRICE, ...AFTER_PRICE] = SHOWN;
/** The measures, then the distance. A position without figures has its reason across them all. */
const FIGURE_COLUMNS = SHOWN.length + 1;

/** What the headings' tooltips say, for those who have no mouse. */
export const meaningsOf = (columns: Column[]) =>
  columns.flatMap(({ headerName = '', headerTooltip }) => {
    const [label, unit] = headerName.split('\n');
    return typeof headerTooltip === 'string' ? [{ label, unit, explanation: headerTooltip }] : [];
  });

export const bookColumns = (currency: string, widths: Widths): Column[] => [
  ...TERMS,
  {
    ...measureColumn(PRICE, currency, widths),
    cellClassRules: { centred: ({ data }) => !!lineIn(data)?.reason },
    colSpan: ({ data }) => (lineIn(data)?.reason ? FIGURE_COLUMNS : 1),
    cellRenderer: ({ data }: Cell) => {
      const line = lineIn(data);
      if (line?.reason) return element('div', 'two-lines reason', line.reason);
      return element('span', '', line?.figures ? fixed(line.figures.price, PRICE.decimals) : '');
    },
    tooltip: ({ data }) => {
      const line = lineIn(data);
      return line?.reason ?? (line?.option && `± ${errorSize(line.option.errorEstimate)}, by ${line.option.method}`);
    },
  },
  ...AFTER_PRICE.map((measure) => measureColumn(measure, currency, widths)),
  {
    ...numeric('To exercise', '% move', 88, DISTANCE_MEANING),
    valueGetter: ({ data }) => nearness(lineIn(data)),
    valueFormatter: ({ data }) => distanceText(lineIn(data)),
    cellRendererSelector: ({ data }) =>
      lineIn(data)?.option?.outlook?.next ? { component: nextBoundaryCell } : undefined,
    tooltip: ({ data }) => outlookIn(lineIn(data)),
  },
];
