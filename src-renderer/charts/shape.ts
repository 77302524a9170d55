import type { EChartsOption } from 'echarts';

/**
 * What an option is made of, without its values. Laying an option over one of the same shape leaves nothing of the old
 * one behind, and lets ECharts keep the parts that it has built.
 */
export function shapeOf(option: EChartsOption): string {
  return JSON.stringify(option, (key, value: unknown) => {
    if (key === 'data') return 'data';
    return key === 'type' || typeof value === 'object' ? value : typeof value;
  });
}
