<script setup lang="ts">
/** Asks what to do when a file states positions that the portfolio has. No answer is chosen in advance. */
import { computed, useId } from 'vue';
import { shortDate } from '../../../src-main/common/dates.ts';
import { fixed, plain } from '../../../src-main/common/numbers.ts';
import { titleOf } from '../lines.ts';
import type { Overlap, OverlapChoice } from '../../service/types.ts';

const { overlap, rowCount } = defineProps<{ overlap: Overlap; rowCount: number }>();
const chosen = defineModel<OverlapChoice>();
const name = useId();

const choices = computed((): { value: OverlapChoice; label: string; effect: string }[] => {
  const [held, all, fresh] = [overlap.positions.length, rowCount, overlap.newRows].map((size) => fixed(size, 0));
  return [
    { value: 'replace', label: 'Replace', effect: `delete those ${held}, and book the file’s ${all}` },
    { value: 'add', label: 'Add', effect: `book all ${all} on top of them` },
    { value: 'skip', label: 'Skip', effect: `keep them as they are, and book only what is new: ${fresh}` },
    { value: 'replace-all', label: 'Start afresh', effect: 'the portfolio holds this file and nothing else' },
  ];
});
</script>

<template>
  <div class="notice tone-warning" role="radiogroup" aria-label="Positions already there">
    <details>
      <summary>{{ overlap.message }}</summary>
      <ul class="scroll" tabindex="0" aria-label="Those positions">
        <li v-for="position in overlap.positions" :key="position.id">
          {{ plain(position.terms.quantity) }} × {{ titleOf(position) }}
          {{ position.terms.kind === 'option' ? `, ${shortDate(position.terms.expiry)}` : '' }}
        </li>
      </ul>
    </details>
    <div class="pair">
      <label v-for="{ value, label, effect } in choices" :key="value" class="row">
        <input v-model="chosen" type="radio" :name :value />
        <span
          ><strong>{{ label }}:</strong> {{ effect }}</span
        >
      </label>
    </div>
  </div>
</template>

<style scoped>
ul {
  max-height: 110px;
}
.pair {
  margin-top: 6px;
  row-gap: 2px;
}
</style>
