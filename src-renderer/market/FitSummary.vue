<script setup lang="ts">
/** One fit to files: what was fitted, how well, and what to beware of. */
import { palette } from '../state/theme.ts';
import ChartPanel from '../charts/ChartPanel.vue';
import NoticeList from '../components/NoticeList.vue';
import type { Fit } from '../service/types.ts';
import { curvePicture } from './rate-curve.ts';
import { describeFit, KIND_NAMES } from './sources.ts';

defineProps<{ fit: Fit }>();
</script>

<template>
  <div class="stack fit">
    <p>
      <strong>{{ KIND_NAMES[fit.kind] }}.</strong> {{ describeFit(fit) }}
    </p>
    <NoticeList :notices="fit.warnings" tone="warning" />
    <slot />
    <div v-if="'tenors' in fit && fit.tenors.length > 1" class="stack curve">
      <ChartPanel
        title="Rate curve"
        explanation="The yields in the files, and the rates that discount a payment at each maturity."
        :picture="curvePicture(fit, palette)"
      />
    </div>
  </div>
</template>

<style scoped>
.fit.stack {
  flex: none;
  gap: 6px;
  min-height: auto;
}
.curve {
  height: 230px;
}
</style>
