<script setup lang="ts">
import { computed } from 'vue';
import { longDate } from '../../src-main/common/dates.ts';
import { fixed, plain } from '../../src-main/common/numbers.ts';
import { useWorkspace } from '../state/workspace.ts';
import BookGate from '../book/BookGate.vue';
import { titleOf } from '../book/lines.ts';
import { useBook } from '../book/store.ts';
import EmptyState from '../components/EmptyState.vue';
import SelectField from '../components/SelectField.vue';
import type { Position } from '../service/types.ts';
import OptionDetail from './OptionDetail.vue';
import UnvaluedPosition from './UnvaluedPosition.vue';

/** The list holds this many positions on each side of the one on show. The Book is where to find one among thousands. */
const NEIGHBOURS = 100;

const book = useBook();
const workspace = useWorkspace();
const line = computed(() => book.selected);
const choices = computed(() =>
  book.lines
    .slice(Math.max(book.selectedPlace - NEIGHBOURS, 0), book.selectedPlace + NEIGHBOURS + 1)
    .map(({ position }) => ({ value: position.id, label: titleOf(position) })),
);

function holding({ terms, description }: Position): string {
  const size = `${terms.quantity < 0 ? 'Short' : 'Long'} ${plain(Math.abs(terms.quantity))}`;
  const held =
    terms.kind === 'option' ? `${size} × ${plain(terms.multiplier)} · expires ${longDate(terms.expiry)}` : size;
  return terms.label ? `${held} · ${description}` : held;
}
</script>

<template>
  <div class="screen">
    <BookGate>
      <template v-if="line">
        <div class="row">
          <div class="fill">
            <h1 class="truncate" :title="titleOf(line.position)">{{ titleOf(line.position) }}</h1>
            <p class="muted truncate" :title="holding(line.position)">{{ holding(line.position) }}</p>
          </div>
          <SelectField
            class="chooser"
            label="Position"
            inline
            :options="choices"
            :model-value="line.position.id"
            @update:model-value="book.select"
          />
          <button @click="book.editSelected">Edit</button>
        </div>
        <UnvaluedPosition
          v-if="line.reason"
          :position="line.position"
          :reason="line.reason"
          :expired="line.state === 'expired'"
        />
        <EmptyState
          v-else-if="line.position.terms.kind === 'shares'"
          class="panel"
          :title="
            line.figures && !line.stale ? `Worth ${fixed(line.figures.value, 0)} ${workspace.currency}` : 'Valuing…'
          "
          advice="Shares have a delta of one each, and no boundary or other Greeks. Choose an option above to see its charts."
        />
        <OptionDetail
          v-else-if="workspace.market"
          :id="line.position.id"
          :key="line.position.id"
          :request="{ ...workspace.market, terms: line.position.terms }"
        />
      </template>
    </BookGate>
  </div>
</template>

<style scoped>
.chooser {
  --select-width: 260px;
}
</style>
