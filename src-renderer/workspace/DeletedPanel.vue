<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { dateAndTime } from '../../src-main/common/dates.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import { useBook } from '../book/store.ts';
import EmptyState from '../components/EmptyState.vue';
import TextField from '../components/TextField.vue';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { DeletableKind, DeletedItem } from '../service/types.ts';
import { useAction } from './action.ts';
import ActionOutcome from './ActionOutcome.vue';
import { showStored } from './following.ts';

const KINDS: Record<DeletableKind, string> = {
  portfolio: 'Portfolio',
  position: 'Position',
  calibration: 'Calibration',
  scenario: 'Scenario',
  run: 'Saved run',
};

const book = useBook();
const search = ref('');
const region = useTemplateRef<HTMLElement>('region');
const { answer, problem } = useLatest(
  () => ({ search: search.value, edits: book.edits }),
  (asked: { search: string }, signal) => call('deleted.list', { search: asked.search }, { signal }),
);
const list = computed(() => answer.value?.value);
const { outcome, act } = useAction();

const restore = ({ kind, ids, name }: DeletedItem) =>
  act(async () => {
    await call('deleted.restore', { kind, ids });
    // The button is about to go, and the focus with it.
    region.value?.focus();
    await showStored();
    return `Restored ${name}.`;
  });
</script>

<template>
  <div class="row">
    <p class="muted fill">Whatever is deleted stays here, and can be restored at any time.</p>
    <TextField v-model="search" label="Search" hide-label placeholder="Search" />
  </div>
  <ActionOutcome :outcome />
  <div ref="region" class="panel scroll stack fill" role="region" aria-label="Deleted items" tabindex="0">
    <EmptyState v-if="problem" title="The list could not be read" :advice="problem" />
    <table v-else-if="list?.total" class="figures">
      <thead>
        <tr>
          <th class="text when" scope="col">Deleted</th>
          <th class="text kind" scope="col">Kind</th>
          <th class="text" scope="col">What</th>
          <th class="action" scope="col"><span class="visually-hidden">Restore</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="item in list.items" :key="`${item.kind} ${item.ids[0]}`">
          <td class="text">{{ dateAndTime(item.deletedAt) }}</td>
          <td class="text">{{ KINDS[item.kind] }}</td>
          <th scope="row" :title="`${item.name}\n${item.detail}`">
            <p class="truncate">{{ item.name }}</p>
            <p class="truncate hint">{{ item.detail }}</p>
          </th>
          <td>
            <button type="button" class="quiet" :aria-label="`Restore ${item.name}`" @click="restore(item)">
              Restore
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <EmptyState v-else-if="list && search" title="Nothing matches" advice="Try fewer letters, or clear the search." />
    <EmptyState
      v-else-if="list"
      title="Nothing is deleted"
      advice="Portfolios, positions, calibrations, scenarios and saved runs come here when you delete them."
    />
  </div>
  <p v-if="list && list.total > list.items.length" class="hint">
    The newest {{ list.items.length }} of {{ fixed(list.total, 0) }}. Search to find the others.
  </p>
</template>

<style scoped>
table {
  table-layout: fixed;
}
.when {
  width: 156px;
}
.kind,
.action {
  width: 96px;
}
</style>
