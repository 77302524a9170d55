<script setup lang="ts" generic="Value extends string">
/** A few choices side by side: radio buttons that look like one switch. */
import { useId } from 'vue';

defineProps<{ label: string; options: readonly { value: Value; label: string }[]; hideLabel?: boolean }>();
const chosen = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <fieldset>
    <legend :class="hideLabel ? 'visually-hidden' : 'hint'">{{ label }}</legend>
    <div class="choices">
      <label v-for="option in options" :key="option.value">
        <input v-model="chosen" type="radio" :name :value="option.value" />
        {{ option.label }}
      </label>
    </div>
  </fieldset>
</template>

<style scoped>
fieldset {
  flex: none;
}
legend {
  padding: 0 0 2px;
}
.choices {
  display: inline-flex;
  height: 28px;
  border: 1px solid var(--line-strong);
  border-radius: 4px;
}
label {
  position: relative;
  padding: 0 10px;
  border-radius: 3px;
  line-height: 26px;
  white-space: nowrap;
}
label:has(:checked) {
  background: var(--accent-wash);
  box-shadow: 0 0 0 1px var(--accent);
  color: var(--accent);
}
label:has(:focus-visible) {
  outline: 2px solid var(--accent);
  outline-offset: 1px;
}
input[type='radio'] {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  opacity: 0;
  cursor: pointer;
}
</style>
