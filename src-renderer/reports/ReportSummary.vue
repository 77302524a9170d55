<script setup lang="ts">
/** The head of the report's first page: what it is of, and the totals. */
import type { PrintedReport } from '../service/types.ts';

defineProps<{ report: PrintedReport }>();
</script>

<template>
  <div class="row top head">
    <dl class="panel padded about">
      <template v-for="fact in report.facts" :key="fact.key">
        <dt class="muted">{{ fact.label }}</dt>
        <dd>{{ fact.text }}</dd>
      </template>
    </dl>
    <div class="panel scroll fill" role="region" aria-label="Totals" tabindex="0">
      <table class="figures">
        <tbody>
          <tr v-for="total in report.totals" :key="total.label">
            <th scope="row">{{ total.label }}</th>
            <td class="amount" :data-value="total.value">{{ total.text }}</td>
            <td class="text hint">{{ total.unit }}</td>
            <td class="text hint meaning">{{ total.meaning }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.head.row {
  flex: none;
  align-items: stretch;
}
.about {
  display: grid;
  flex: 0 0 42%;
  grid-template-columns: auto 1fr;
  align-content: start;
  gap: 3px 12px;
  overflow-wrap: anywhere;
}
dt {
  white-space: nowrap;
}
.figures :is(th, td) {
  padding-inline: 8px;
}
.figures .amount {
  font-weight: 600;
}
.figures .meaning {
  white-space: normal;
}
</style>
