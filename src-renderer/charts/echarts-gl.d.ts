/** echarts-gl ships no types. These are the parts in use. */
type EChartsExtension = Exclude<Parameters<typeof import('echarts/core').use>[0], unknown[]>;

declare module 'echarts-gl/charts' {
  export const Scatter3DChart: EChartsExtension;
  export const SurfaceChart: EChartsExtension;
}

declare module 'echarts-gl/components' {
  export const Grid3DComponent: EChartsExtension;
}
