/** Which options a report charts, and their boundaries. */
import { eachWatched } from '../../platform/pool/each.ts';
import type { Watch } from '../../platform/pool/pool.ts';
import type { Valuer } from '../../platform/pool/valuer.ts';
import type { OptionTerms } from '../book/positions/api.ts';
import type { ScenarioBoundary, ValuedScenarioRow } from '../risk/scenarios/api.ts';
import { boundariesOf } from '../risk/scenarios/boundaries.ts';
import type { ScenarioTasks } from '../risk/scenarios/tasks.ts';
import type { ReportPreview } from './api.ts';
import type { ReportData } from './gather.ts';
import { MOST_SCENARIOS_CHARTED, USUAL_CHARTS } from './limits.ts';

type Charted = ReportPreview['charted'][number];
export type BoundaryChart = Charted & { boundaries: ScenarioBoundary[] };

function levelName({ payoff, legs }: OptionTerms): string {
  return payoff === 'basket' && legs.length === 1 && legs[0].weight === 1 ? 'Spot' : 'Underlying level';
}

/** An option past its boundary is the nearest, and one with no boundary in reach, today or later, the farthest. */
function distance({ option }: ValuedScenarioRow): number {
  return option?.exerciseNow ? 0 : Math.abs(option?.trigger?.move ?? option?.outlook?.next?.move ?? Number.MAX_VALUE);
}

export function chartedOptions({ comparison }: ReportData, count = USUAL_CHARTS): Charted[] {
  return comparison.books[0].rows
    .filter((row) => row.state === 'valued')
    .sort((a, b) => distance(a) - distance(b) || Math.abs(b.figures.value) - Math.abs(a.figures.value))
    .flatMap(({ position, option }) => {
      const { terms } = position;
      const hasBoundary = terms.kind === 'option' && terms.exercise !== 'european' && option?.daysToExpiry !== 0;
      return hasBoundary ? [{ position, levelName: levelName(terms) }] : [];
    })
    .slice(0, count);
}

export async function boundariesFor(
  valuer: Valuer<ScenarioTasks>,
  { inputs }: ReportData,
  charted: Charted[],
  watch: Watch & { signal: AbortSignal },
): Promise<BoundaryChart[]> {
  const scenarios = inputs.scenarios.slice(0, MOST_SCENARIOS_CHARTED);
  const charts = charted.map((each): BoundaryChart => ({ ...each, boundaries: [] }));
  await eachWatched(charts, valuer.width, watch, async (chart) => {
    const caller = { signal: watch.signal, emit: () => undefined };
    chart.boundaries = await boundariesOf(valuer, { ...inputs, scenarios }, chart.position.id, caller);
  });
  return charts;
}
