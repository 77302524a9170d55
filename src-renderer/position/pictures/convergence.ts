/** How much each sweep of the solver still changed the boundary. */
import { errorSize } from '../../../src-main/common/numbers.ts';
import { frame, logAxis, valueAxis } from '../../charts/axes.ts';
import { line, runsOf } from '../../charts/marks.ts';
import { nothingToDraw, type Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { Sweep } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

export function convergencePicture(sweeps: Sweep[], palette: Palette): Picture {
  if (sweeps.length === 0) return nothingToDraw('This valuation did not need to iterate on a boundary.');
  const numbered = sweeps.map((sweep, i) => ({ ...sweep, number: i + 1 }));
  const grids = runsOf(numbered, (a, b) => a.refinement === b.refinement).map((run, i) => ({
    run,
    color: palette.series[i % palette.series.length],
    label: i === 0 ? 'First grid' : `Refinement ${i}`,
  }));
  const numbers = numbered.map((sweep) => sweep.number);
  return {
    legend: grids.map(({ color, label }) => ({ mark: 'line', color, label })),
    option: {
      ...frame(palette),
      xAxis: { ...valueAxis(palette, 'Sweep', [0, sweeps.length + 1]), minInterval: 1 },
      yAxis: logAxis(palette, 'Largest relative change'),
      tooltip: axisTip(palette, numbers, (i) => ({
        title: `Sweep ${i + 1}`,
        rows: [['Change', errorSize(sweeps[i].change)]],
      })),
      series: grids.map(({ run, color }) => ({
        ...line(
          run.map(({ number, change }) => [number, change > 0 ? change : null]),
          color,
        ),
        showSymbol: true,
        symbolSize: 6,
      })),
    },
  };
}
