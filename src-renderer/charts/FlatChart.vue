<script setup lang="ts">
/** ECharts, with only the parts that the app draws with. Loaded when the first chart is shown. */
import type { EChartsOption } from 'echarts';
import { CustomChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, MarkLineComponent, TooltipComponent, VisualMapContinuousComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { computed, markRaw } from 'vue';
import VChart from 'vue-echarts';
import { shapeOf } from './shape.ts';

use([CustomChart, HeatmapChart, LineChart, ScatterChart, SVGRenderer]);
use([GridComponent, MarkLineComponent, TooltipComponent, VisualMapContinuousComponent]);

const { option } = defineProps<{ option: EChartsOption }>();
const INIT = { renderer: 'svg' } as const;

const drawing = computed((before?: { shape: string }) => {
  const shape = shapeOf(option);
  // An option is replaced, never changed, so Vue need not walk its thousands of points.
  return { shape, option: markRaw(option), update: { notMerge: shape !== before?.shape } };
});
</script>

<template>
  <VChart :option="drawing.option" :init-options="INIT" :update-options="drawing.update" autoresize />
</template>
