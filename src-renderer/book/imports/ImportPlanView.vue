<script setup lang="ts">
/** The positions that a file would book, and every line that it would leave out. */
import { computed } from 'vue';
import { shortDate } from '../../../src-main/common/dates.ts';
import { fixed, plain } from '../../../src-main/common/numbers.ts';
import { counted, listed } from '../../../src-main/common/text.ts';
import NoticeList from '../../components/NoticeList.vue';
import type { ImportPlan } from '../../service/types.ts';
import LeftOutRows from './LeftOutRows.vue';

/** More would slow the dialog, and nobody reads them. A row with a note is always shown. */
const MOST_ROWS_SHOWN = 500;

const { plan } = defineProps<{ plan: ImportPlan; pending: boolean }>();
/** Undefined is all of them. */
const accounts = defineModel<string[]>();
const chosen = computed({ get: () => accounts.value ?? plan.accounts, set: (names) => (accounts.value = names) });
const shown = computed(() => plan.rows.filter(({ notes }, index) => index < MOST_ROWS_SHOWN || notes.length > 0));
const noted = computed(() => plan.rows.filter(({ notes }) => notes.length > 0).length);
</script>

<template>
  <div class="row wrap" :aria-busy="pending">
    <p>
      <strong>{{ plan.layout }}:</strong> {{ counted(plan.rows.length, 'position') }} in {{ plan.currency }}
    </p>
    <span v-if="noted > 0" class="badge tone-warning">{{ fixed(noted, 0) }} with a note</span>
    <div v-if="plan.accounts.length > 1" class="row wrap push" role="group" aria-label="Accounts">
      <label v-for="account in plan.accounts" :key="account" class="row">
        <input v-model="chosen" type="checkbox" :value="account" />{{ account }}
      </label>
    </div>
  </div>
  <NoticeList :notices="plan.warnings" tone="warning" />
  <div v-if="shown.length > 0" class="panel scroll positions" role="region" aria-label="Positions to book" tabindex="0">
    <table class="figures" :class="{ unsettled: pending }">
      <thead>
        <tr>
          <th scope="col">Line</th>
          <th scope="col">Quantity</th>
          <th class="text wide" scope="col">Position</th>
          <th scope="col">Expiry</th>
          <th scope="col">Multiplier</th>
          <th v-if="plan.accounts.length > 0" class="text" scope="col">Account</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ line, terms, description, account, notes }, index) in shown" :key="index">
          <td class="muted">{{ line }}</td>
          <td>{{ plain(terms.quantity) }}</td>
          <td class="text wide">
            {{ terms.label ? `${terms.label}: ${description}` : description }}
            <p v-for="note in notes" :key="note" class="note">{{ note }}</p>
          </td>
          <td>{{ terms.kind === 'option' ? shortDate(terms.expiry) : '' }}</td>
          <td>{{ terms.kind === 'option' ? plain(terms.multiplier) : '' }}</td>
          <td v-if="plan.accounts.length > 0" class="text">{{ account }}</td>
        </tr>
      </tbody>
    </table>
    <p v-if="shown.length < plan.rows.length" class="padded muted">
      and {{ fixed(plan.rows.length - shown.length, 0) }} more
    </p>
  </div>
  <LeftOutRows :rows="plan.leftOut" />
  <p v-if="plan.missingNames.length > 0" class="hint">
    The calibration has no figures for {{ listed(plan.missingNames) }}. Those positions are booked, and the Book asks
    for the figures.
  </p>
</template>

<style scoped>
.positions {
  min-height: 60px;
  max-height: 250px;
}
.figures td {
  vertical-align: top;
}
.figures .wide {
  width: 100%;
  overflow-wrap: anywhere;
  white-space: normal;
}
.note {
  color: var(--warning);
  font-size: 12px;
}
</style>
