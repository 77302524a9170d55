<script setup lang="ts">
/** What a history holds and what was fitted to it. The model is the names to fit; undefined is all of them. */
import { computed } from 'vue';
import { longDate } from '../format/dates.ts';
import { fixed } from '../format/numbers.ts';
import type { FilesContents, MarketPatch } from '../service/types.ts';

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
      <thead>
        <tr>
          <th class="text" scope="col">Name</th>
          <th scope="col">Prices</th>
          <th scope="col">From</th>
          <th scope="col">To</th>
          <th scope="col">Spot</th>
          <th scope="col">Volatility (%)</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ name, prices, from, to }, i) in series" :key="i">
          <th scope="row">
            <label class="row">
              <input
                type="checkbox"
                :checked="chosen.includes(name)"
                :disabled="chosen.length === 1 && chosen[0] === name"
                @change="toggle(name)"
              />
              {{ name }}
            </label>
          </th>
          <td>{{ fixed(prices, 0) }}</td>
          <td>{{ longDate(from) }}</td>
          <td>{{ longDate(to) }}</td>
          <td>{{ fixed(fitted.get(name)?.spot, 2) }}</td>
          <td>{{ volatilityOf(name) }}</td>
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
