<script setup lang="ts">
/** The books' totals, the options whose exercise changes, and the change in the hedge. */
import { computed } from 'vue';
import { PROFIT } from '../../src-main/common/measures.ts';
import { titleOf } from '../book/lines.ts';
import MeaningsList from '../components/MeaningsList.vue';
import type { ScenarioBook } from '../service/types.ts';
import CaseName from './CaseName.vue';
import { AMOUNTS, gathered, nameLines, stateOf, totalLine, type Line } from './lines.ts';
import MoreLines from './MoreLines.vue';
import { usePaging } from './paging.ts';
import RepairTable from './RepairTable.vue';
import SideBySide from './SideBySide.vue';
import { detailOf } from './terms-text.ts';

const { books, currency } = defineProps<{ books: ScenarioBook[]; reference: number; currency: string }>();

const totals = computed((): Line[] => [
  ...AMOUNTS.map((measure) => totalLine(books, measure, currency)),
  { ...totalLine(books, { ...PROFIT.pnlError, key: 'pnlError' }, currency), alone: true },
]);

const { shown, hidden, showMore } = usePaging(
  () => [...gathered(books, ({ id }) => id).values()].filter(({ rows }) => rows.flat().some(stateOf)),
  ({ rows }) => Math.max(...rows.flat().map(({ pnl }) => Math.abs(pnl))),
);
</script>

<template>
  <div class="stack fill scroll parts">
    <template v-for="{ scenario, notices, repair } in books" :key="scenario.name">
      <details v-if="repair" class="notice tone-warning">
        <summary>
          <strong>{{ scenario.name }}:</strong> {{ notices.join(' ') }}
        </summary>
        <RepairTable :repair />
      </details>
      <p v-else-if="notices.length > 0" class="notice tone-info">
        <strong>{{ scenario.name }}:</strong> {{ notices.join(' ') }}
      </p>
    </template>
    <SideBySide class="panel" label="Totals" subject="Portfolio" :books :reference :lines="totals" />
    <MeaningsList :meanings="totals" />

    <h2>
      Exercise <span class="hint">The options that cross their boundary, expire or are exercised on the way.</span>
    </h2>
    <p v-if="shown.length === 0" class="panel padded muted">
      No option crosses its boundary or ends in these scenarios.
    </p>
    <div v-else class="panel scroll" role="region" aria-label="Exercise" tabindex="0">
      <table class="figures">
        <thead>
          <tr>
            <th class="text" scope="col">Position</th>
            <th v-for="{ scenario } in books" :key="scenario.name" class="text" scope="col">
              <CaseName :name="scenario.name" />
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ position, rows } in shown" :key="position.id">
            <th class="truncate position" scope="row" :title="detailOf(position)">{{ titleOf(position) }}</th>
            <td v-for="(own, i) in rows" :key="i" class="text">
              <template v-for="row in own" :key="row.position.id">
                <span
                  v-if="stateOf(row)"
                  class="badge"
                  :class="row.crossing === 'into' ? 'tone-warning' : 'tone-info'"
                  >{{ stateOf(row) }}</span
                >
                <span v-else class="muted">{{ row.option?.exerciseNow ? 'Exercise' : 'Hold' }}</span>
              </template>
            </td>
          </tr>
        </tbody>
      </table>
      <MoreLines :hidden @more="showMore" />
    </div>

    <h2>Hedge <span class="hint">The shares to buy, or to sell if negative, to be flat in each case.</span></h2>
    <SideBySide
      class="panel"
      label="Hedge"
      subject="Trade (shares)"
      :books
      :reference
      :lines="nameLines(books, 'tradeShares', 0)"
    />
  </div>
</template>

<style scoped>
.parts.stack {
  gap: 6px;
}
.parts > * {
  flex: none;
}
h2 {
  margin-top: 4px;
}
.position {
  width: 230px;
  max-width: 230px;
}
</style>
