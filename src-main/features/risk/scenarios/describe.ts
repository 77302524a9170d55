import { toDigits, withMinus } from '../../../common/numbers.ts';
import { capitalised, counted, listed } from '../../../common/text.ts';
import type { Scenario, ScenarioDraft, Shock } from './api.ts';

type Unit = [perDecimal: number, suffix: string];

const PERCENT: Unit = [100, '%'];
const PLAIN: Unit = [1, ''];
const BASIS_POINTS: Unit = [10_000, ' bp'];

const FACTORS: Record<Shock['factor'], { all: string; one: string; absolute: Unit; level: Unit }> = {
  spot: { all: 'spots', one: 'spot', absolute: PLAIN, level: PLAIN },
  vol: { all: 'volatilities', one: 'volatility', absolute: [100, ' pt'], level: PERCENT },
  correlation: { all: 'correlations', one: 'correlations', absolute: PLAIN, level: PLAIN },
  rate: { all: 'rates', one: 'rate', absolute: BASIS_POINTS, level: PERCENT },
  yield: { all: 'yields', one: 'yield', absolute: BASIS_POINTS, level: PERCENT },
};

function shockText({ factor, names, mode, size }: Shock): string {
  const words = FACTORS[factor];
  const subject = names.length === 1 ? words.one : words.all;
  const filter = names.length > 0 ? ` of ${listed(names)}` : '';
  const [perDecimal, suffix] = mode === 'relative' ? PERCENT : words[mode];
  const figure = `${withMinus(String(toDigits(size * perDecimal, 10)))}${suffix}`;
  if (mode === 'level') return `${subject}${filter} to ${figure}`;
  // "Rates +10%" could be read as ten points.
  const share = mode === 'relative' && factor !== 'spot' ? ' relative' : '';
  return `${subject}${filter} ${size < 0 ? '' : '+'}${figure}${share}`;
}

export function described(draft: ScenarioDraft, id: number | null): Scenario {
  const { shocks, days, trades } = draft;
  const parts = [
    ...shocks.map(shockText),
    ...(days > 0 ? [`${counted(days, 'day')} forward`] : []),
    ...(trades.length > 0 ? [counted(trades.length, 'what-if trade')] : []),
  ];
  const text = parts.join('; ') || 'no change';
  return { id, ...draft, description: capitalised(text) };
}
