/** One option's exercise boundary against the calendar, under each scenario. */
import { axisDate, axisTime, longDate } from '../../../src-main/common/dates.ts';
import { significant } from '../../../src-main/common/numbers.ts';
import { reliabilityKeys, levelRange } from '../../boundary/edges.ts';
import { boundaryLines, shadedRegion, steadyEdges } from '../../boundary/time.ts';
import { dateAxis, frame, rangeOf, valueAxis } from '../../charts/axes.ts';
import { dots, rules } from '../../charts/marks.ts';
import { nothingToDraw, type Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { ScenarioBoundary } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

const TIME_MARGIN = 0.02;
/** Boundaries often coincide, as a spot shock leaves one where it was. The base is drawn wide, to show beneath. */
const [BASE_WIDTH, WIDTH] = [5, 2];

type Drawn = Extract<ScenarioBoundary, { view: unknown }>;

function bookColor(palette: Palette, book: number): string {
  return book === 0
    ? palette.lineStrong
    : [...palette.series, palette.marker][(book - 1) % (palette.series.length + 1)];
}

/** The edges at a moment, between the view's two nearest times. */
function edgesAt({ view, date }: Drawn, moment: number): string {
  const xs = view.points.map(({ time }) => axisTime(date, time));
  const next = xs.findIndex((x) => x >= moment - 1);
  if (next < 0 || (xs[next] > moment + 1 && (next === 0 || view.discrete))) return '–';
  const before = Math.max(next - 1, 0);
  const [early, late] = [before, next].map((i) =>
    view.points[i].bands.flatMap(({ from, to }) => [from, to].flatMap((edge) => edge?.level ?? [])),
  );
  const share = xs[next] > xs[before] ? (moment - xs[before]) / (xs[next] - xs[before]) : 1;
  if (early.length === 0 && xs[next] > moment + 1) return 'none';
  const levels = early.length === late.length ? late.map((level, k) => early[k] + share * (level - early[k])) : late;
  return levels.map((level) => significant(level, 4)).join(', ') || 'none';
}

export function boundariesPicture(
  all: ScenarioBoundary[],
  bookNames: string[],
  levelTitle: string,
  palette: Palette,
): Picture {
  const drawn = all.filter((each) => 'view' in each);
  const edges = drawn.flatMap(({ view }) =>
    view.points.flatMap(({ bands }) => bands.flatMap(({ from, to }) => [from, to])),
  );
  if (drawn.length === 0)
    return nothingToDraw(all.flatMap((each) => ('reason' in each ? each.reason : [])).at(0) ?? 'There is no boundary.');
  if (!edges.some(Boolean)) return nothingToDraw('Exercising early is not optimal in any of these cases.');
  const xs = drawn.flatMap(({ view, date }) =>
    [0, ...view.points.map(({ time }) => time)].map((time) => axisTime(date, time)),
  );
  const [{ view: first }] = drawn;
  const colorOf = ({ scenario }: Drawn) => bookColor(palette, Math.max(bookNames.indexOf(scenario), 0));
  const { keys, caution } = reliabilityKeys(edges, palette);
  const span = rangeOf(xs, TIME_MARGIN);
  const marks = drawn.map(({ view }) => view.todayLevel);
  const levels = levelRange(
    drawn.flatMap(({ view }) => steadyEdges(view)),
    first.todayLevel,
    first.strike,
    ...marks,
  );
  // A boundary that comes and goes is only scattered strokes without the region under it.
  const isBroken = ({ view }: Drawn) => view.points.some(({ bands }) => bands.length === 0);
  const shaded = drawn.filter((each) => each.scenario === bookNames[0] && isBroken(each));
  const linesOf = (each: Drawn) =>
    boundaryLines(each.view, each.date, colorOf(each), palette, each.scenario === bookNames[0] ? BASE_WIDTH : WIDTH);
  return {
    caution: [caution, ...new Set(drawn.map(({ view }) => view.caveat))].filter(Boolean).join(' ') || undefined,
    legend: [
      ...drawn.map((each) => ({ mark: 'line' as const, color: colorOf(each), label: each.scenario })),
      ...shaded.map((each) => ({ mark: 'area' as const, color: colorOf(each), label: 'Exercise in the base' })),
      { mark: 'dot', color: palette.text, label: 'Level in that case' },
      { mark: 'dotted', color: palette.muted, label: 'Strike' },
      ...keys,
    ],
    option: {
      ...frame(palette),
      xAxis: dateAxis(palette, span),
      yAxis: valueAxis(palette, levelTitle, levels),
      tooltip: axisTip(palette, xs, (i) => ({
        title: longDate(axisDate(xs[i])),
        rows: drawn.map((each) => [each.scenario, edgesAt(each, xs[i])]),
      })),
      series: [
        ...shaded.map((each) => shadedRegion(each.view, each.date, colorOf(each), span, levels)),
        ...drawn.flatMap(linesOf),
        ...drawn.map((each) => dots([[axisTime(each.date, 0), each.view.todayLevel]], colorOf(each), 10)),
        rules('yAxis', [first.strike], palette.muted, 'dotted'),
      ],
    },
  };
}
