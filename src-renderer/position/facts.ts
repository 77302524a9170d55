/** An option's figures as the Position screen prints them. */
import { figureOf, GREEKS, unitOf } from '../../src-main/common/measures.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import type { Valued } from './context.ts';
import { describeDistance } from './distance.ts';

/** A larger basket's deltas are under "Greeks by name" alone. */
const MAX_HEDGES_LISTED = 3;

export interface Fact {
  label: string;
  text: string;
  unit?: string;
  explanation?: string;
  /** The standard error of a simulated figure. */
  error?: string;
}

export const priceFact = ({ valuation, subject, terms }: Valued): Fact => ({
  label: 'Price',
  unit: `${subject.currency} per unit`,
  text: fixed(valuation.result.price, terms.accuracy === 'high' ? 6 : 4),
});

function standing({ valuation: { figures, option }, subject, terms }: Valued): Fact[] {
  const unit = subject.currency;
  const next = option.outlook?.next;
  const boundary = next ? `${fixed(next.level, 2)} later` : fixed(option.trigger?.level, 2);
  return [
    { label: 'Value', unit, text: fixed(figures.value, 2) },
    { label: 'Payoff now', unit: `${unit} per unit`, text: fixed(option.intrinsic, 2) },
    { label: subject.levelName, unit, text: fixed(option.level, 2) },
    ...(terms.exercise === 'european' ? [] : [{ label: 'Boundary', unit, text: boundary }]),
    { label: 'To exercise', ...describeDistance(option, terms, subject) },
  ];
}

function greeks({ valuation: { figures, standardErrors }, subject }: Valued): Fact[] {
  return GREEKS.filter(({ key }) => key !== 'correlationRisk' || subject.names.length > 1).map((greek) => ({
    label: greek.label,
    unit: unitOf(greek, subject.currency),
    explanation: greek.meaning,
    text: fixed(figures[greek.key], 1),
    error: standardErrors && fixed(Math.abs(figureOf(standardErrors.figures, greek.key)), 1),
  }));
}

function hedges({ valuation: { figures } }: Valued): Fact[] {
  const listed = figures.exposures.length <= MAX_HEDGES_LISTED ? figures.exposures : [];
  return listed.map(({ name, deltaShares }) => ({
    label: `Delta in ${name}`,
    unit: 'shares',
    text: fixed(deltaShares, 1),
  }));
}

/** In groups: where it stands, its Greeks, and its deltas by name. */
export const factsOf = (valued: Valued): Fact[][] =>
  [standing(valued), greeks(valued), hedges(valued)].filter((group) => group.length > 0);
