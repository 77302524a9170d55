/** The sliders as a scenario's shocks: their scales, how far each may go, and what they come to in words. */
import { nameKey } from '../../../src-main/common/names.ts';
import { fixed, plain, toDigits } from '../../../src-main/common/numbers.ts';
import { counted } from '../../../src-main/common/text.ts';
import { usualMode } from '../../scenarios/shock-draft.ts';
import type { Market, Shock, TermStructure } from '../../service/types.ts';

export type Factor = Extract<Shock['factor'], 'spot' | 'vol' | 'correlation'>;

/** What one slider moves. No names means all of them. */
export interface Target {
  factor: Factor;
  names: string[];
}

type Range = [least: number, most: number];

/** In the unit that is shown. A typed figure may go further than the slider does. */
export interface Scale {
  unit: string;
  step: number;
  slid: Range;
  typed: Range;
}

export const FACTORS = {
  spot: { label: 'Spot', unit: '%', perDecimal: 100 },
  vol: { label: 'Volatility', unit: 'pts', perDecimal: 100 },
  correlation: { label: 'Correlation', unit: '', perDecimal: 1 },
} satisfies Record<Factor, object>;

/** The sliders stop short of no volatility and of a perfect correlation, where the quick methods give way to slow ones. */
const [LEAST_VOL_POINTS, MOST_CORRELATION_HUNDREDTHS] = [1, 99];
/** In percent of a spot, and in points of volatility. */
const REACH = 30;

const aims = (shock: Shock, { factor, names }: Target) =>
  shock.factor === factor && shock.names.length === names.length && names.every((name) => shock.names.includes(name));

const tidy = (value: number) => toDigits(value, 12);

export function sizeOn(shocks: Shock[], target: Target): number {
  return tidy((shocks.find((shock) => aims(shock, target))?.size ?? 0) * FACTORS[target.factor].perDecimal);
}

/** The shocks to other targets stay, and add to this one. */
export function withSize(shocks: Shock[], target: Target, shown: number): Shock[] {
  const others = shocks.filter((shock) => !aims(shock, target));
  const size = tidy(shown / FACTORS[target.factor].perDecimal);
  return size === 0 ? others : [...others, { ...target, mode: usualMode(target.factor), size }];
}

function stepsAfter(date: string, curve: TermStructure): number[] {
  if (typeof curve === 'number') return [curve];
  return curve.filter(({ until }, i) => until > date || i === curve.length - 1).map(({ value }) => value);
}

/** The market's figures that a target moves, among an option's `legs`. */
export function figuresOf({ factor, names }: Target, { assets, correlation }: Market, legs: string[], date: string) {
  const placesOf = (some: string[]) => {
    const keys = new Set(some.map(nameKey));
    return assets.flatMap(({ name }, place) => (keys.has(nameKey(name)) ? [place] : []));
  };
  const chosen = placesOf(names.length > 0 ? names : legs);
  if (factor === 'spot') return chosen.map((i) => assets[i].spot);
  if (factor === 'vol') return chosen.flatMap((i) => stepsAfter(date, assets[i].vol));
  const partners = names.length === 1 ? placesOf(legs) : chosen;
  return chosen.flatMap((i) => partners.filter((j) => j !== i).map((j) => correlation[i][j]));
}

/** `figures` are those that the slider moves, before it does. */
export function scaleOf(factor: Factor, figures: number[]): Scale {
  const { unit } = FACTORS[factor];
  if (factor === 'spot') return { unit, step: 0.5, slid: [-REACH, REACH], typed: [-99, 1000] };
  const hundredths = figures.map((figure) => tidy(100 * figure));
  const roomDownTo = (floor: number) => Math.min(Math.ceil(floor - Math.min(...hundredths)), 0);
  if (factor === 'vol') return { unit, step: 0.5, slid: [roomDownTo(LEAST_VOL_POINTS), REACH], typed: [-1000, 1000] };
  const roomUp = Math.max(Math.floor(MOST_CORRELATION_HUNDREDTHS - Math.max(...hundredths)), 0);
  return { unit, step: 0.01, slid: [roomDownTo(-MOST_CORRELATION_HUNDREDTHS) / 100, roomUp / 100], typed: [-2, 2] };
}

/** The figures in a few characters: "→ 22.0%", or "→ 0.30 to 0.55". Several spots have no such summary. */
export function readingOf(factor: Factor, figures: number[]): string {
  if (figures.length === 0 || (factor === 'spot' && figures.length > 1)) return '';
  const text = (figure: number) => (factor === 'vol' ? fixed(100 * figure, 1) : fixed(figure, 2));
  const ends = new Set([Math.min(...figures), Math.max(...figures)].map(text));
  return factor === 'vol' ? `→ ${[...ends].join('–')}%` : `→ ${[...ends].join(' to ')}`;
}

export function describeMoves(shocks: Shock[], days: number): string {
  const words = Object.entries(FACTORS).flatMap(([factor, { label, unit, perDecimal }]) =>
    shocks
      .filter((shock) => shock.factor === factor)
      .map(({ names, size }) => {
        const move = `${size > 0 ? '+' : ''}${plain(size * perDecimal)}${unit === 'pts' ? ' ' : ''}${unit}`;
        return `${names.join(' × ')} ${label.toLowerCase()} ${move}`.trim();
      }),
  );
  return [...words, ...(days > 0 ? [`${counted(days, 'day')} on`] : [])].join(', ');
}
