<script setup lang="ts">
/** Lines of figures with a column for each book, each beside its difference from the reference book. */
import { computed } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import type { ScenarioBook } from '../service/types.ts';
import CaseName from './CaseName.vue';
import { difference, profitText, type Cell, type Line } from './lines.ts';
import MoreLines from './MoreLines.vue';
import { usePaging } from './paging.ts';

const {
  lines,
  reference,
  total = null,
} = defineProps<{
  label: string;
  /** Heads the first column. */
  subject: string;
  books: ScenarioBook[];
  reference: number;
  lines: Line[];
  total?: Line | null;
}>();

const largestChange = ({ cells }: Line) =>
  Math.max(...cells.map((cell) => Math.abs(difference(cell, cells[reference]).pnl)));
const { shown, hidden, showMore } = usePaging(() => lines, largestChange);

function figureText({ value, error }: Cell, decimals: number): string {
  return value !== null && error !== undefined ? profitText({ pnl: value, error }, decimals) : fixed(value, decimals);
}

/** Against the base, a profit is already a difference. */
const hasChanges = ({ cells, alone }: Line) =>
  !alone && !(reference === 0 && cells.some(({ error }) => error !== undefined));
const showsChanges = computed(() => lines.some(hasChanges));

function changeText(line: Line, book: number): string {
  const [cell, from] = [line.cells[book], line.cells[reference]];
  const held = cell.value !== null || from.value !== null;
  return held && hasChanges(line) ? profitText(difference(cell, from), line.decimals) : '';
}
</script>

<template>
  <div class="scroll" role="region" :aria-label="label" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th class="text first" scope="col">{{ subject }}</th>
          <template v-for="({ scenario, date }, i) in books" :key="i">
            <th class="book" scope="col" :title="`${scenario.name}: ${scenario.description}`">
              <CaseName :name="scenario.name" /> <small v-if="date !== books[0].date">{{ longDate(date) }}</small>
            </th>
            <th
              v-if="showsChanges && i !== reference"
              class="change"
              scope="col"
              :title="`${scenario.name} less ${books[reference].scenario.name}`"
            >
              Change
            </th>
          </template>
        </tr>
      </thead>
      <component
        :is="part.tag"
        v-for="part in [
          { tag: 'tbody', lines: shown },
          { tag: 'tfoot', lines: total ? [total] : [] },
        ]"
        :key="part.tag"
      >
        <tr v-for="(line, k) in part.lines" :key="k">
          <th class="first" scope="row" :title="line.explanation ?? line.detail ?? line.label">
            <div class="row">
              <span class="truncate">{{ line.label }}</span>
              <span v-if="line.badge" class="badge tone-info">{{ line.badge }}</span>
              <span v-if="line.explanation" class="hint">{{ line.detail }}</span>
            </div>
            <div v-if="line.detail && !line.explanation" class="hint truncate small">{{ line.detail }}</div>
          </th>
          <template v-for="(cell, i) in line.cells" :key="i">
            <td class="book" :title="cell.error ? `Numerical error at most ${fixed(cell.error, 2)}` : undefined">
              {{ figureText(cell, line.decimals) }}
              <div v-if="cell.note" class="small note">{{ cell.note }}</div>
            </td>
            <td v-if="showsChanges && i !== reference" class="change">{{ changeText(line, i) }}</td>
          </template>
        </tr>
      </component>
    </table>
    <MoreLines :hidden @more="showMore" />
  </div>
</template>

<style scoped>
.figures :is(th, td) {
  padding-inline: 6px;
}
.figures .first {
  position: sticky;
  left: 0;
  width: var(--subject-width, 230px);
  max-width: var(--subject-width, 230px);
}
.figures thead .first {
  z-index: 2;
}
.figures tbody .first {
  background: var(--panel);
}
.figures tfoot .first {
  z-index: 1;
}
.book {
  border-left: 1px solid var(--line);
}

small {
  white-space: nowrap;
}
.change {
  color: var(--muted);
}
.figures thead .change {
  font-size: 11px;
  font-weight: 400;
}
.small {
  font-size: 11px;
}
.note {
  color: var(--warning);
}
</style>
