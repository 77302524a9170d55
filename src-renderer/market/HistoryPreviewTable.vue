<script setup lang="ts">
/** What a history holds and what was fitted to it. The model is the names to fit; undefined is all of them. */
import { computed } from 'vue';
import { fixed } from '../../src-main/common/numbers.ts';
import ColumnHeadings from '../components/ColumnHeadings.vue';
import type { FilesContents, MarketPatch } from '../service/types.ts';
import { SERIES_COLUMNS } from './sources.ts';

const { series, assets } = defineProps<{ series: FilesContents['series']; assets: MarketPatch['assets'] }>();
const names = defineModel<string[] | undefined>({ required: true });

const all = computed(() => series.map(({ name }) => name));
const chosen = computed(() => names.value ?? all.value);
const fitted = computed(() => new Map(assets.map((asset) => [asset.name, asset])));

function toggle(name: string) {
  names.value = all.value.filter((other) => chosen.value.includes(other) !== (other === name));
}

const volatilityOf = (name: string) => {
  const vol = fitted.value.get(name)?.vol;
  return fixed(typeof vol === 'number' ? vol * 100 : null, 2);
};
</script>

<template>
  <div class="panel scroll series">
    <table class="figures">
      <ColumnHeadings :columns="[...SERIES_COLUMNS, { label: 'Spot' }, { label: 'Volatility (%)' }]" />
      <tbody>
        <tr v-for="(row, i) in series" :key="i">
          <th scope="row">
            <label class="row">
              <input
                type="checkbox"
                :checked="chosen.includes(row.name)"
                :disabled="chosen.length === 1 && chosen[0] === row.name"
                @change="toggle(row.name)"
              />
              {{ row.name }}
            </label>
          </th>
          <td v-for="{ label, text } in SERIES_COLUMNS.slice(1)" :key="label">{{ text(row) }}</td>
          <td>{{ fixed(fitted.get(row.name)?.spot, 2) }}</td>
          <td>{{ volatilityOf(row.name) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.series {
  height: max-content;
  max-height: 240px;
}
</style>
