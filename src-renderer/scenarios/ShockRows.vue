<script setup lang="ts">
/** A scenario's shocks, each a filter and a move. */
import { useWorkspace } from '../state/workspace.ts';
import NamesField from '../components/NamesField.vue';
import TextField from '../components/TextField.vue';
import type { FormHints } from '../forms/form.ts';
import { blankShock, FACTORS, MODES, unitOf, usualMode, type ShockDraft } from './shock-draft.ts';

defineProps<{ hints: FormHints }>();
const shocks = defineModel<ShockDraft[]>({ required: true });
const workspace = useWorkspace();
</script>

<template>
  <section class="stack">
    <div class="row">
      <h3>Shocks</h3>
      <p class="hint">They strike today, in this order.</p>
      <button type="button" class="quiet push" @click="shocks = [...shocks, blankShock()]">Add a shock</button>
    </div>
    <div v-for="(shock, i) in shocks" :key="i" class="shock">
      <select
        v-model="shock.factor"
        :aria-label="`Factor of shock ${i + 1}`"
        @change="shock.mode = usualMode(shock.factor)"
      >
        <option v-for="{ value, label } in FACTORS" :key="value" :value>{{ label }}</option>
      </select>
      <p v-if="shock.factor === 'rate'" class="hint level">One rate serves all names.</p>
      <NamesField
        v-else
        v-model="shock.names"
        :label="`Names of shock ${i + 1}`"
        hide-label
        placeholder="All names"
        :assets="workspace.calibration?.market.assets ?? []"
        :problem="hints.hintWithin(`draft.shocks[${i}].names`)"
        :warning="hints.warningWithin(`draft.shocks[${i}].names`)"
      />
      <select v-model="shock.mode" :aria-label="`Kind of shock ${i + 1}`">
        <option v-for="{ value, label } in MODES" :key="value" :value>{{ label }}</option>
      </select>
      <TextField
        v-model="shock.size"
        kind="number"
        :label="`Size of shock ${i + 1}`"
        hide-label
        :problem="hints.hintAt(`draft.shocks[${i}].size`)"
      />
      <span class="hint level">{{ unitOf(shock, workspace.currency).label }}</span>
      <button
        type="button"
        class="quiet"
        :aria-label="`Remove shock ${i + 1}`"
        @click="shocks = shocks.toSpliced(i, 1)"
      >
        Remove
      </button>
    </div>
    <p v-if="shocks.some(({ factor }) => factor === 'correlation')" class="hint">
      A correlation shock moves the pairs among its names or, given one name, its pairs with all the others.
    </p>
  </section>
</template>

<style scoped>
section.stack {
  gap: 6px;
}
.shock {
  display: grid;
  grid-template-columns: 110px minmax(0, 1fr) 96px 110px 66px auto;
  align-items: start;
  gap: 8px;
}
.level {
  line-height: 28px;
}
.shock > button.quiet {
  height: 28px;
}
</style>
