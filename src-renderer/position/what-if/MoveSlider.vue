<script setup lang="ts">
/** One what-if slider, with a box to type its figure in. The slot chooses what it moves. */
import { computed, ref, useId, watch } from 'vue';
import { parseNumber, plain } from '../../../src-main/common/numbers.ts';
import type { Scale } from './shocks.ts';

const { label, scale, reading } = defineProps<{ label: string; scale: Scale; reading: string }>();
const size = defineModel<number>({ required: true });
const id = useId();

/** What is being typed. It gives way to the figure in force when the box is left or the slider moves. */
const typed = ref<string | null>(null);
const read = (text: string) => parseNumber(text.replace(/%\s*$/, ''));
const rule = computed(() => {
  const [least, most] = scale.typed;
  const figure = typed.value === null ? size.value : read(typed.value);
  const mustBeWhole = scale.step === 1;
  const isValid = figure !== null && figure >= least && figure <= most && (!mustBeWhole || Number.isInteger(figure));
  return isValid ? null : `Type a ${mustBeWhole ? 'whole ' : ''}number from ${plain(least)} to ${plain(most)}`;
});
/** A sign or a point alone is a number under way. */
const problem = computed(() => (/^[\s+\-−.]*$/.test(typed.value ?? '') ? null : rule.value));
const signedSize = computed(() => `${size.value > 0 ? '+' : ''}${plain(size.value)}`);

function onType({ target }: Event) {
  typed.value = (target as HTMLInputElement).value;
  if (!rule.value) size.value = read(typed.value) ?? size.value;
}
watch(size, (now) => {
  if (typed.value !== null && read(typed.value) !== now) typed.value = null;
});
</script>

<template>
  <div class="mover" role="group" :aria-label="`${label} move`">
    <label :for="id" :class="{ moved: size !== 0 }">{{ label }}</label>
    <div class="row aim"><slot /></div>
    <input
      :id
      type="range"
      :min="scale.slid[0]"
      :max="scale.slid[1]"
      :step="scale.step"
      :value="size"
      :aria-valuetext="`${signedSize} ${scale.unit}`"
      @input="size = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <input
      class="typed"
      inputmode="decimal"
      autocomplete="off"
      :value="typed ?? signedSize"
      :aria-label="`${label}, typed${scale.unit && ` (${scale.unit})`}`"
      :aria-invalid="!!problem"
      :aria-describedby="`${id}-${problem ? 'slip' : 'note'}`"
      @input="onType"
      @focus="($event.target as HTMLInputElement).select()"
      @blur="typed = null"
    />
    <span :id="`${id}-note`" class="hint truncate" :title="reading">{{ scale.unit }} {{ reading }}</span>
    <span v-if="problem" :id="`${id}-slip`" class="problem slip" role="alert">{{ problem }}</span>
  </div>
</template>

<style scoped>
.mover {
  position: relative;
  display: grid;
  grid-column: span 5;
  grid-template-columns: subgrid;
  align-items: center;
}
.moved {
  color: var(--tone);
}
.aim {
  gap: 4px;
}
input[type='range'] {
  width: 100%;
  accent-color: var(--tone);
}
.typed {
  height: 24px;
  text-align: right;
}
.slip {
  position: absolute;
  z-index: 2;
  top: 100%;
  right: 0;
  padding: 2px 8px;
  border: 1px solid var(--danger);
  border-radius: 3px;
  background: var(--panel);
}
</style>
