/** The stretches of an option's life in which it has an exercise region, from its time view. */
import { runsOf } from '../charts/marks.ts';
import type { Edge, TimeView } from '../service/types.ts';

export interface Window {
  from: number;
  to: number;
  /** It is only the last moment before an ex-date. */
  eve: boolean;
  /** As it opens: the edge nearest to the strike, the side of it to exercise on, and its change per year. */
  edge: Edge;
  side: 'below' | 'above';
  dTime: number | null;
}

export function windowsOf({ points, discrete, strike }: TimeView): Window[] {
  const isOpen = ({ bands }: TimeView['points'][number]) => bands.length > 0;
  return runsOf(points, (a, b) => !discrete && isOpen(a) === isOpen(b)).flatMap((run) => {
    const [{ time: from, bands, dTime }] = run;
    const to = run[run.length - 1].time;
    const ends = bands.flatMap((band) => [
      ...(band.from ? [{ edge: band.from, side: 'above' as const }] : []),
      ...(band.to ? [{ edge: band.to, side: 'below' as const }] : []),
    ]);
    ends.sort((a, b) => Math.abs(a.edge.level - strike) - Math.abs(b.edge.level - strike));
    return ends.slice(0, 1).map((end) => ({ from, to, eve: !discrete && from === to, ...end, dTime }));
  });
}
