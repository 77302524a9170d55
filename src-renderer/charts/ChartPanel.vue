<script setup lang="ts">
/** Draws a picture in the current theme, with its legend. The slot holds the chart's own controls. */
import { computed, defineAsyncComponent, useTemplateRef } from 'vue';
import { palette } from '../state/theme.ts';
import FigurePanel from '../components/FigurePanel.vue';
import { saveFile } from '../components/save-file.ts';
import ChartLegend from './ChartLegend.vue';
import { keyboardCursor } from './cursor.ts';
import type { Picture } from './picture.ts';
import { hasWebGl } from './webgl.ts';

const FlatChart = defineAsyncComponent(() => import('./FlatChart.vue'));
const SolidChart = defineAsyncComponent(() => import('./SolidChart.vue'));
const NO_WEBGL =
  'This chart needs WebGL, which is switched off or missing here. “Against the mix” shows the same surface as slices.';

const {
  title,
  explanation,
  picture,
  pending,
  problem = null,
} = defineProps<{
  title: string;
  explanation: string;
  picture: Picture | null;
  pending?: boolean;
  problem?: string | null;
}>();
const message = computed(() => problem ?? picture?.empty ?? (picture?.solid && !hasWebGl() ? NO_WEBGL : null));
const plot = useTemplateRef<HTMLElement>('plot');

const cursor = keyboardCursor();

async function saveImage() {
  const { imageOf } = await import('./image.ts');
  if (!picture || !plot.value) return;
  const caption = { title: pending ? `${title} (stale)` : title, explanation };
  await saveFile({ name: `${title}.png`, base64: await imageOf(plot.value, picture, caption, palette.value) });
}
</script>

<template>
  <FigurePanel :title :explanation :pending :message :ready="picture !== null">
    <template #actions>
      <button type="button" class="quiet push save" :aria-label="`Save image: ${title}`" @click="saveImage">
        Save image
      </button>
    </template>
    <template v-if="picture">
      <div
        ref="plot"
        class="plot fill"
        role="img"
        :aria-label="`${title}. ${explanation}`"
        :tabindex="picture.option.tooltip ? 0 : undefined"
        v-on="cursor"
      >
        <component :is="picture.solid ? SolidChart : FlatChart" class="canvas" :option="picture.option" />
      </div>
      <ChartLegend v-if="picture.legend?.length || picture.scale" :keys="picture.legend" :scale="picture.scale" />
      <p v-if="picture.caution" class="notice tone-warning caution">{{ picture.caution }}</p>
      <slot />
    </template>
  </FigurePanel>
</template>

<style scoped>
.save.quiet {
  height: 18px;
  font-size: 12px;
}
.plot {
  position: relative;
  contain: strict;
}
.canvas {
  position: absolute;
  inset: 0;
}
.caution {
  padding-block: 3px;
  font-size: 12px;
}
.plot :deep(.chart-tip dl) {
  display: grid;
  grid-template-columns: auto auto;
  gap: 0 14px;
}
.plot :deep(.chart-tip dd) {
  text-align: right;
}
</style>
