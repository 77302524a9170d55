<script setup lang="ts">
/** What a history holds and what was fitted to it. The model is the names to fit; undefined is all of them. */
import { computed } from 'vue';
import { longDate } from '../format/dates.ts';
import { count, fixed } from '../format/numbers.ts';
import type { HistoryPreview } from '../service/types.ts';

const { preview } = defineProps<{ preview: Exclude<HistoryPreview, { status: 'question' }>; pending: boolean }>();
const names = defineModel<string[] | undefined>({ required: true });

const all = computed(() => preview.series.map(({ name }) => name));
const chosen = computed(() => names.value ?? all.value);
const fitted = computed(
  () => new Map((preview.status === 'fitted' ? preview.fit.assets : []).map((asset) => [asset.name, asset])),
);

function toggle(name: string) {
  names.value = all.value.filter((other) => chosen.value.includes(other) !== (other === name));
}

const volatilityOf = (name: string) => {
  const asset = fitted.value.get(name);
  return fixed(asset && asset.vol * 100, 2);
};
</script>

<template>
  <p v-if="preview.status === 'unfit'" class="notice tone-danger" role="alert">{{ preview.reason }}</p>
  <p v-else :class="{ unsettled: pending }">
    {{ count(preview.fit.assets.length, 'name') }} fitted to {{ count(preview.fit.source.returns, 'daily return') }},
    {{ longDate(preview.fit.source.from) }} to {{ longDate(preview.fit.source.to) }}.
  </p>
  <div class="panel scroll series">
    <table class="figures" :class="{ unsettled: pending }">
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
        <tr v-for="{ name, prices, from, to } in preview.series" :key="name">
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
  <template v-if="preview.status === 'fitted'">
    <p v-for="warning in preview.fit.warnings" :key="warning" class="notice tone-warning">{{ warning }}</p>
  </template>
  <details v-if="preview.badRowCount > 0" class="notice tone-warning" :open="preview.badRowCount <= 3">
    <summary>{{ count(preview.badRowCount, 'bad row') }}; what was bad is left out of the fit</summary>
    <p v-for="({ file, line, message }, i) in preview.badRows" :key="i">{{ file }}, line {{ line }}: {{ message }}</p>
  </details>
</template>

<style scoped>
.series {
  height: max-content;
  max-height: 290px;
}
</style>
