/** What the pictures of the exercise boundary share: their wording, and setting unreliable stretches apart. */
import type { SeriesOption } from 'echarts';
import { dateAfter, longDate } from '../../src-main/common/dates.ts';
import { errorSize, significant } from '../../src-main/common/numbers.ts';
import { PAYOFFS } from '../../src-main/common/payoffs.ts';
import { rangeOf, type Range } from '../charts/axes.ts';
import { dots, line, runsOf, type LinePoint, type XY } from '../charts/marks.ts';
import type { LegendKey } from '../charts/picture.ts';
import type { Edge, OptionTerms } from '../service/types.ts';
import type { Palette } from '../state/theme.ts';

/** What a picture needs to know of its position. */
export interface Subject {
  /** In the order of the job's assets. */
  names: string[];
  /** The valuation date. */
  date: string;
  currency: string;
  /** What the payoff is struck on: "Basket level", "AAPL spot". */
  levelName: string;
  /** Present in a what-if, whose `date` is the one that it reaches: the book's valuation date. */
  baseDate?: string;
}

export interface Drawn<View> {
  view: View;
  subject: Subject;
}

export const levelTitle = ({ levelName, currency }: Subject) => `${levelName} (${currency})`;
export const dayOf = ({ date }: Subject, years: number) => longDate(dateAfter(date, years));

/** A chart's title goes with its image and its copied table, so it says when they are a what-if's. */
export const titled = (isWhatIf: boolean, title: string) =>
  isWhatIf ? `What if: ${title.charAt(0).toLowerCase()}${title.slice(1)}` : title;

export const NEVER_EXERCISED = 'Exercising early is not optimal anywhere in this slice.';

/** A what-if has a colour of its own, on every chart. */
export const colorOf = ({ baseDate }: Subject, palette: Palette) => palette.series[baseDate ? 2 : 0];

export const regionKey = (color: string): LegendKey => ({ mark: 'area', color, label: 'Exercise' });

/** How the book's own picture shows under a what-if's. */
export const BASE_WIDTH = 1.2;
export const baseKey = (palette: Palette, label: string, mark: LegendKey['mark'] = 'line'): LegendKey => ({
  mark,
  color: palette.series[0],
  label,
});

/** The legend and the caution for a picture that has unreliable stretches; nothing for one that has none. */
export function reliabilityKeys(
  edges: ({ reliable: boolean } | null)[],
  palette: Palette,
  mark: LegendKey['mark'] = 'dashed',
): { keys: LegendKey[]; caution?: string } {
  if (edges.every((edge) => !edge || edge.reliable)) return { keys: [] };
  return {
    keys: [{ mark, color: palette.lineStrong, label: 'Not reliable' }],
    caution: 'Grey parts are a guide only: too uncertain to trade on.',
  };
}

export function describeEdge(edge: Edge | null): string {
  if (!edge) return 'none';
  return `${significant(edge.level, 5)} ± ${errorSize(edge.error)}${edge.reliable ? '' : ' (not reliable)'}`;
}

export const unreliableLine = (points: LinePoint[], palette: Palette) => line(points, palette.lineStrong, 'dashed');

/** A boundary as lines: solid between reliable points, grey and dashed wherever either end is not. */
export function edgeLines(xs: number[], edges: (Edge | null)[], color: string, palette: Palette, width = 2) {
  const points = edges.map((edge, i) => ({ edge, at: [xs[i], edge?.level ?? NaN] as XY }));
  const stretches = runsOf(points, (a, b) => !!a.edge && !!b.edge).filter(([first]) => first.edge);
  return stretches.flatMap((stretch): SeriesOption[] => {
    const [first, ...rest] = stretch;
    if (rest.length === 0) return [dots([first.at], first.edge?.reliable ? color : palette.lineStrong, 2 * width + 3)];
    const steps = rest.map((to, i) => ({ from: stretch[i], to, sure: stretch[i].edge?.reliable && to.edge?.reliable }));
    return runsOf(steps, (a, b) => a.sure === b.sure).map((run) => {
      const path = [run[0].from.at, ...run.map((step) => step.to.at)];
      return run[0].sure ? line(path, color, 'solid', width) : unreliableLine(path, palette);
    });
  });
}

/** How many times the size of the anchors a boundary may stray from them before the axis stops following it. */
const MAX_REACH = 1.5;

/** The levels that an axis should span. A boundary that runs off to infinity must not flatten all the rest. */
export function levelsInView(edges: (Edge | null)[], anchors: number[]): number[] {
  const levels = edges.flatMap((edge) => (edge ? [edge.level] : []));
  const distance = (level: number) => Math.min(...anchors.map((anchor) => Math.abs(level - anchor)));
  const sorted = levels.map(distance).sort((a, b) => a - b);
  const typical = sorted[Math.floor(sorted.length / 2)] ?? 0;
  const reach = MAX_REACH * Math.max(...anchors.map(Math.abs), 2 * typical);
  return [...anchors, ...levels.filter((level) => distance(level) <= reach)];
}

/** `kept` while it holds `values`, so that an axis stands still under a slider; else it reaches out as `own` does. */
export function steadyRange(kept: Range, own: Range, values: number[]): Range {
  const [low, high] = rangeOf(values);
  return [low >= kept[0] ? kept[0] : own[0], high <= kept[1] ? kept[1] : own[1]];
}

const LEVEL_MARGIN = 0.12;
/** An axis spans at least this share of today's level on each side of it, so that rounding is never magnified. */
const LEAST_REACH = 0.01;

/** The range of an axis of levels. It does not run below zero unless a level does. */
export function levelRange(edges: (Edge | null)[], todayLevel: number, ...marks: number[]): Range {
  const around = [1 - LEAST_REACH, 1 + LEAST_REACH].map((factor) => factor * todayLevel);
  const levels = levelsInView(edges, [...around, ...marks]);
  const [low, high] = rangeOf(levels, LEVEL_MARGIN);
  return [levels.every((level) => level > 0) ? Math.max(low, 0) : low, high];
}

export function levelNameOf({ payoff, legs }: OptionTerms): string {
  if (legs.length === 1 && legs[0].weight === 1) return `${legs[0].name} spot`;
  const { label, isSum } = PAYOFFS[payoff];
  return `${isSum && legs.some(({ weight }) => weight < 0) ? 'Spread' : label} level`;
}
