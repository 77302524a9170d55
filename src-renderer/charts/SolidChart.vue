<script setup lang="ts">
/** ECharts in three dimensions. Loaded only when such a chart is shown and WebGL is there. */
import type { EChartsOption } from 'echarts';
import { TooltipComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { Scatter3DChart, SurfaceChart } from 'echarts-gl/charts';
import { Grid3DComponent } from 'echarts-gl/components';
import VChart from 'vue-echarts';

use([CanvasRenderer, Grid3DComponent, Scatter3DChart, SurfaceChart, TooltipComponent]);

defineProps<{ option: EChartsOption }>();
const INIT = { renderer: 'canvas' } as const;
const MERGE = { notMerge: false };
</script>

<template>
  <VChart :option :init-options="INIT" :update-options="MERGE" autoresize />
</template>
