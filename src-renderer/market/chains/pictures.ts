/** One expiry's smile, market against model, and the model's error. */
import { fixed, percent, plain, signed } from '../../../src-main/common/numbers.ts';
import { frame, rangeOf, valueAxis, type Range } from '../../charts/axes.ts';
import { dots, line, regions, rules, type XY } from '../../charts/marks.ts';
import type { LegendKey, Picture } from '../../charts/picture.ts';
import { axisTip } from '../../charts/tooltip.ts';
import type { ChainCalibration, ChainFit, SmileQuote } from '../../service/types.ts';
import type { Palette } from '../../state/theme.ts';

/** Volatility points in a volatility of 1. */
export const POINTS = 100;
const DOT_SIZE = 5;

export interface SmilePoint extends SmileQuote {
  modelVol: number | null;
  /** Model less market, in points. */
  error: number | null;
}

export function pointsAt({ quotes }: ChainCalibration, { vols }: ChainFit, expiry: string): SmilePoint[] {
  return quotes.flatMap((quote, i) => {
    const modelVol = vols[i];
    return quote.expiry === expiry ? { ...quote, modelVol, error: modelVol && POINTS * (modelVol - quote.vol) } : [];
  });
}

/** The error chart is the smile with each quote's own mid taken off. */
function picture(all: SmilePoint[], forward: number, palette: Palette, kind: 'smile' | 'error'): Picture {
  const points = all.filter(({ fitted }) => fitted);
  const [modelColor, marketColor] = palette.series;
  const at = (point: SmilePoint, vol: number): XY => [
    point.strike,
    POINTS * (vol - (kind === 'error' ? point.vol : 0)),
  ];
  const modelled = (own: SmilePoint[]) => own.flatMap((each) => (each.modelVol ? [at(each, each.modelVol)] : []));
  const marked = (own: SmilePoint[]) => (kind === 'error' ? modelled(own) : own.map((each) => at(each, each.vol)));
  const [liquid, others] = [true, false].map((is) => marked(points.filter((point) => point.liquid === is)));
  const spread = [
    ...points.map((point) => at(point, point.bidVol ?? 0)),
    ...points.toReversed().map((point) => at(point, point.askVol ?? point.vol)),
  ];
  const strikes = points.map(({ strike }) => strike);
  const heights = [...liquid, ...others, ...modelled(points)].map(([, height]) => height);
  const range: Range = rangeOf(kind === 'error' ? [-0.5, 0.5, ...heights] : heights, 0.08);
  const dotColor = kind === 'error' ? modelColor : marketColor;
  const legend: LegendKey[] = [
    { mark: 'dot', color: marketColor, label: 'Liquid mid' },
    { mark: 'dot', color: palette.muted, label: 'Other mid' },
    { mark: 'area', color: marketColor, label: 'Bid to ask' },
    { mark: 'line', color: modelColor, label: 'Model' },
    { mark: 'dashed', color: palette.marker, label: 'Forward' },
  ];
  return {
    legend:
      kind === 'smile'
        ? legend
        : [{ mark: 'dot', color: modelColor, label: 'Liquid' }, { ...legend[1], label: 'Other' }, legend[2]],
    option: {
      ...frame(palette),
      xAxis: valueAxis(palette, 'Strike', rangeOf([forward, ...strikes], 0.02)),
      yAxis: valueAxis(palette, kind === 'error' ? 'Error (vol pts)' : 'Implied volatility (%)', range),
      tooltip: axisTip(palette, strikes, (i) => ({
        title: `${plain(points[i].strike)} ${points[i].right}`,
        rows: [
          ['Bid, ask', `${fixed(points[i].bid, 2)}, ${fixed(points[i].ask, 2)}`],
          ['Market', percent(points[i].vol, 2)],
          ['Model', percent(points[i].modelVol, 2)],
          ['Error (vol pts)', signed(points[i].error, 2)],
        ],
      })),
      series: [
        regions([spread], marketColor),
        rules('xAxis', [forward], palette.marker, 'dashed'),
        kind === 'error' ? rules('yAxis', [0], palette.lineStrong, 'solid') : line(modelled(points), modelColor),
        dots(others, palette.muted, DOT_SIZE),
        dots(liquid, dotColor, DOT_SIZE),
      ],
    },
  };
}

export const smilePicture = (points: SmilePoint[], forward: number, palette: Palette) =>
  picture(points, forward, palette, 'smile');

export const errorPicture = (points: SmilePoint[], forward: number, palette: Palette) =>
  picture(points, forward, palette, 'error');
