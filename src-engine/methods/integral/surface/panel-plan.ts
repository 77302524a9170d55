/** The panels of each refinement level: where they end, their Chebyshev nodes, and what enriches them. */
import { knotsOf } from '../../../models/curve.ts';
import { settlingTime, type SolverContext } from '../problem/context.ts';
import type { LegPeriod } from '../problem/periods.ts';
import { refinedCount, type Resolution } from '../problem/resolution.ts';
import { boundaryAt } from '../single/boundary.ts';
import {
  kinksAt,
  nodeTimes,
  remainderOf,
  totalNodes,
  valueBlend,
  type Enrichment,
  type Kinks,
  type Panel,
  type SampledKinks,
} from './panels.ts';
import { flattenedUpTo, todaysProxy, type Proxy } from './proxy.ts';

/** The periods of one panel, and the proxy's kinks if there are several. */
interface PeriodGroup {
  periods: LegPeriod[];
  kinks: Kinks | null;
  /** The knots that a product rule may cross. */
  slightKnots: number[];
}

const LEAST_PANEL_NODES = 3;
/** An enrichment's node is sought at these fractions of each period that ends at a minor knot. */
const TRIAL_FRACTIONS = [0.5, 0.75, 1];
/** A function that the interpolant already follows this closely gets no node. */
const LEAST_REMAINDER = 1e-6;

/** At a minor knot, the most that either side's yield jumps, and that a volatility or the yield received is scaled. */
const MINOR = { jump: 0.02, factor: 1.5 };

/** Whether so little changes at the start of a period that the kink there has much the same shape at every mix. */
function isMinorKnot({ problem }: SolverContext, { vanilla }: Proxy, period: number): boolean {
  const [before, after] = vanilla.periods.slice(period - 1);
  const areAlike = (first: number, second: number): boolean =>
    Math.max(first, second) <= MINOR.factor * Math.min(first, second);
  return (
    Math.max(Math.abs(after.paid - before.paid), Math.abs(after.received - before.received)) <= MINOR.jump &&
    areAlike(before.received, after.received) &&
    problem.model.assets.every(({ vol }) => areAlike(vol.at(before.start), vol.at(after.start)))
  );
}

/**
 * A kink's size goes as the relative jump in the carry at the boundary, and a product rule neglects its square. Up to
 * this jump that is about 10⁻⁴ of the level, a tenth of its tolerance.
 */
const SLIGHT_JUMP = 0.15;

function slightKnotsOf({ vanilla, boundary }: Proxy): number[] {
  return vanilla.periods.slice(1).flatMap((after, k) => {
    const ratio = Math.exp(boundaryAt(vanilla, boundary, after.start));
    const [earlier, later] = [vanilla.periods[k], after].map(({ received, paid }) => received - paid * ratio);
    return Math.abs(earlier - later) <= SLIGHT_JUMP * Math.min(earlier, later) ? [after.start] : [];
  });
}

/** One asset keeps a panel for each period: that costs it little, and it is held to many more digits. */
function periodGroups(context: SolverContext): PeriodGroup[] {
  const { periods, legs } = context;
  const mayJoin = periods.length > 1 && legs.assetCount > 1 && periods.every(({ exercise }) => exercise === 'graph');
  const curved = mayJoin ? todaysProxy(context) : null;
  const apart = (own: LegPeriod[]): PeriodGroup[] =>
    own.map((period) => ({ periods: [period], kinks: null, slightKnots: [] }));
  if (!curved) return apart(periods);
  const groups: LegPeriod[][] = [];
  periods.forEach((period, k) => {
    if (k > 0 && isMinorKnot(context, curved, k)) groups[groups.length - 1].push(period);
    else groups.push([period]);
  });
  const slightKnots = slightKnotsOf(curved);
  return groups.flatMap((group) => {
    const knot = group[group.length - 1].start;
    const flat = group.length > 1 ? flattenedUpTo(curved, knot) : null;
    return flat ? { periods: group, kinks: { kind: 'proxy', knot, curved, flat }, slightKnots } : apart(group);
  });
}

function sampled(panel: Panel, kinks: Kinks): SampledKinks {
  return { kinks, values: nodeTimes(panel).map((time) => kinksAt(kinks, time)) };
}

function enrich(panel: Panel, { periods }: PeriodGroup, kinks: Kinks): void {
  const own = sampled(panel, kinks);
  let best: Enrichment | undefined;
  for (const { start, end } of periods.slice(0, -1)) {
    for (const fraction of TRIAL_FRACTIONS) {
      const time = end - (1 - fraction) * (end - start);
      const { weights } = valueBlend(panel, time);
      const remainder = remainderOf(own, weights, kinksAt, time);
      if (Math.abs(remainder) > Math.abs(best?.remainder ?? LEAST_REMAINDER))
        best = { ...own, time, weights, remainder };
    }
  }
  if (best) panel.enrichments.push(best);
}

/**
 * The knots whose kinks are sized one by one. Those of the rate keep their proportions from mix to mix, but an asset's
 * own curve counts for more where that asset does.
 */
function knotsSizedApart({ problem }: SolverContext, { periods }: PeriodGroup, { kinkSizes }: Resolution): number[] {
  const knots = periods.slice(1).map(({ start }) => start);
  if (kinkSizes === 'apart') return knots;
  const ofAssets = knotsOf(problem.model.assets.flatMap((asset) => [asset.yield, asset.vol]));
  return knots.filter((knot) => ofAssets.includes(knot));
}

function panelOf(context: SolverContext, group: PeriodGroup, resolution: Resolution, firstNode: number): Panel {
  const { periods, kinks } = group;
  const [{ start, exercise }, { end }] = [periods[0], periods[periods.length - 1]];
  const settling = settlingTime(context, context.today.mix, start);
  const scales = 1 + Math.log1p((end - start) / settling) / 4;
  const multiple = scales * ((end - start) / context.expiry) ** 0.2;
  const wanted = ({ timeNodes }: Resolution): number => Math.max(Math.round(timeNodes * multiple), LEAST_PANEL_NODES);
  const nodeCount = exercise === 'graph' ? refinedCount(resolution, wanted) : 0;
  const apart = knotsSizedApart(context, group, resolution);
  const cuts = periods
    .slice(1)
    .map((period) => period.start)
    .filter((knot) => apart.includes(knot) || !group.slightKnots.includes(knot));
  const panel: Panel = { start, end, settlingTime: settling, firstNode, nodeCount, enrichments: [], known: null, cuts };
  if (!kinks) return panel;
  if (resolution.kinkSizes === 'proxy') return { ...panel, known: sampled(panel, kinks) };
  enrich(panel, group, kinks);
  for (const knot of apart) enrich(panel, group, { kind: 'root', knot });
  return panel;
}

export function planPanels(context: SolverContext): (resolution: Resolution) => Panel[] {
  const groups = periodGroups(context);
  return (resolution) => {
    let firstNode = 0;
    return groups.map((group) => {
      const panel = panelOf(context, group, resolution, firstNode);
      firstNode += totalNodes(panel);
      return panel;
    });
  };
}
