<script setup lang="ts">
/** The positions in a sortable grid, with their totals pinned below. The selection follows the focused row. */
import { CellApiModule, ClientSideRowModelApiModule, ColumnApiModule } from 'ag-grid-community';
import { CellStyleModule, ClientSideRowModelModule, PinnedRowModule, RenderApiModule } from 'ag-grid-community';
import { RowApiModule, RowSelectionModule, RowStyleModule, ScrollApiModule } from 'ag-grid-community';
import { createGrid, themeQuartz, TooltipModule, type GridApi, type GridOptions } from 'ag-grid-community';
import { computed, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { useNavigation } from '../state/navigation.ts';
import { useWorkspace } from '../state/workspace.ts';
import { offerGrid } from '../components/copy/sources.ts';
import MeaningsList from '../components/MeaningsList.vue';
import { bookColumns, isUnsettled, lineIn, meaningsOf, noteOn, type GridRow } from './columns.ts';
import { BATCH_MS, feederOf } from './feed.ts';
import { useBook } from './store.ts';
import { columnWidths, type Widths } from './widths.ts';

const MODULES = [
  ...[ClientSideRowModelModule, PinnedRowModule, RowSelectionModule, TooltipModule],
  ...[CellStyleModule, RowStyleModule, RenderApiModule, RowApiModule, ScrollApiModule],
  ...[CellApiModule, ClientSideRowModelApiModule, ColumnApiModule],
];

/** A shorter book is redrawn as soon as any of it changes. */
const MANY_LINES = 500;

const theme = themeQuartz.withParams({
  browserColorScheme: 'inherit',
  backgroundColor: 'var(--panel)',
  foregroundColor: 'var(--text)',
  accentColor: 'var(--accent)',
  borderColor: 'var(--line)',
  headerBackgroundColor: 'var(--raised)',
  selectedRowBackgroundColor: 'color-mix(in srgb, var(--accent) 10%, transparent)',
  rowHoverColor: 'color-mix(in srgb, var(--accent) 5%, transparent)',
  fontFamily: 'inherit',
  fontSize: 13,
  dataFontSize: 13,
  headerFontSize: 11,
  iconSize: 12,
  spacing: 4,
  rowHeight: 38,
  headerHeight: 50,
  cellHorizontalPadding: 6,
  headerColumnResizeHandleColor: 'transparent',
  wrapperBorderRadius: 6,
});

const book = useBook();
const workspace = useWorkspace();
const navigation = useNavigation();
const totals = computed((): GridRow[] => (book.ledger ? [{ figures: book.ledger.totals, stale: book.stale }] : []));
const widths = computed((before?: Widths) => {
  // While the totals come and go, the columns only widen.
  const now = columnWidths([...book.lines, ...totals.value], book.pending ? before : undefined);
  // The same object for the same widths, so that the grid is not rebuilt for every answer.
  return before && JSON.stringify(before) === JSON.stringify(now) ? before : now;
});
const columns = computed(() => bookColumns(workspace.currency, widths.value));
const holder = useTemplateRef<HTMLElement>('holder');
let grid: GridApi<GridRow> | undefined;

function showSelected() {
  const node = grid?.getRowNode(String(book.selected?.position.id));
  if (!node || node.isSelected()) return;
  node.setSelected(true);
  grid?.ensureNodeVisible(node);
}
watch(() => book.selected?.position.id, showSelected);

function open(row: GridRow | undefined) {
  const line = lineIn(row);
  if (!line) return;
  book.select(line.position.id);
  navigation.screen = 'position';
}

const options: GridOptions<GridRow> = {
  theme,
  animateRows: false,
  asyncTransactionWaitMillis: BATCH_MS,
  deltaSort: true,
  tooltipShowDelay: 400,
  // A cell's text depends on more of its row than the value that it sorts by, so a changed row is always redrawn.
  defaultColDef: { cellDataType: false, suppressMovable: true, equals: () => false },
  rowSelection: { mode: 'singleRow', checkboxes: false },
  rowClassRules: { unsettled: ({ data }) => data !== undefined && isUnsettled(data) },
  getRowId: ({ data }) => String(lineIn(data)?.position.id ?? 'total'),
  // The arrow keys move within the grid, so Tab can leave it at once.
  tabToNextCell: () => false,
  tabToNextHeader: () => false,
  onGridReady: showSelected,
  onRowDataUpdated: showSelected,
  onCellFocused({ api, rowIndex, rowPinned }) {
    const line = rowIndex === null || rowPinned ? undefined : lineIn(api.getDisplayedRowAtIndex(rowIndex)?.data);
    if (line) book.select(line.position.id);
  },
  onRowDoubleClicked: ({ data }) => open(data),
  onCellKeyDown({ data, event }) {
    if (event instanceof KeyboardEvent && event.key === 'Enter') open(data);
  },
};

// The grid is fed by hand: a wrapper component would watch and copy every figure of every row.
onMounted(() => {
  if (!holder.value) return;
  const api = createGrid(holder.value, { ...options, columnDefs: columns.value }, { modules: MODULES });
  grid = api;
  offerGrid(holder.value, api, noteOn);
  const feed = feederOf(api);
  watch(columns, (defs) => api.setGridOption('columnDefs', defs));
  watch(
    () => ({ lines: book.lines, urgent: book.stale || !book.pending || book.lines.length < MANY_LINES }),
    ({ lines, urgent }) => feed(lines, urgent),
    { immediate: true },
  );
  watch(totals, (rows) => api.setGridOption('pinnedBottomRowData', rows), { immediate: true });
});
onBeforeUnmount(() => grid?.destroy());
</script>

<template>
  <div ref="holder" class="grid fill" />
  <MeaningsList :meanings="meaningsOf(columns)" />
</template>

<style scoped>
.grid :deep(.ag-header-cell-text) {
  color: var(--muted);
  font-weight: 400;
  line-height: 15px;
  white-space: pre;
}
.grid :deep(.ag-header-cell-text::first-line) {
  color: var(--text);
  font-size: 12px;
  font-weight: 600;
}
/* Under the heading's last letters, where it takes no room from them. */
.grid :deep(.ag-sort-indicator-container) {
  position: absolute;
  right: -2px;
  bottom: 0;
}
/* One clip for a row, not one for each cell, nearly halves the painting of a scroll. The figures' columns fit them. */
.grid :deep(.ag-row) {
  contain: strict;
}
.grid :deep(.ag-cell:not([col-id='Quantity'])) {
  overflow: visible;
}
.grid :deep(.ag-row-pinned) {
  background: var(--raised);
  font-weight: 600;
}
.grid :deep(.unsettled .ag-right-aligned-cell) {
  color: var(--muted);
}
.grid :deep(.centred) {
  align-content: center;
}
.grid :deep(:is(.two-lines, .labelled)) {
  line-height: 16px;
}
.grid :deep(.next) {
  height: 100%;
  align-content: center;
  font-size: 12px;
}
.grid :deep(.two-lines) {
  display: -webkit-box;
  overflow: hidden;
  white-space: normal;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.grid :deep(.reason) {
  padding-left: 24px;
  color: var(--muted);
  text-align: left;
}
</style>
