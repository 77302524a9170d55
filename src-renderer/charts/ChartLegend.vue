<script setup lang="ts">
import type { ColorScale, LegendKey } from './picture.ts';

defineProps<{ keys?: LegendKey[]; scale?: ColorScale }>();
</script>

<template>
  <ul class="row wrap hint">
    <li v-if="scale">
      <span class="truncate">{{ scale.label }}:</span> {{ scale.low }}
      <span class="scale" :style="{ background: `linear-gradient(to right, ${scale.colors.join()})` }" />
      {{ scale.high }}
    </li>
    <li v-for="key in keys" :key="key.label">
      <span class="mark" :class="key.mark" :style="{ color: key.color }" />{{ key.label }}
    </li>
  </ul>
</template>

<style scoped>
ul.row {
  gap: 1px 14px;
  padding: 0;
}
li {
  display: flex;
  align-items: center;
  gap: 5px;
  min-width: 0;
}
.scale {
  flex: none;
  width: 90px;
  height: 9px;
  border: 1px solid var(--line);
}
.mark {
  flex: none;
  width: 16px;
}
.line {
  border-top: 2px solid;
}
.dashed {
  border-top: 2px dashed;
}
.dotted {
  border-top: 2px dotted;
}
.area,
.block {
  height: 10px;
  background: currentcolor;
}
.area {
  opacity: 0.28;
}
.dot {
  width: 9px;
  height: 9px;
  border-radius: 50%;
  background: currentcolor;
}
</style>
