/** A what-if's figures against the book's. */
import { fixed } from '../../../src-main/common/numbers.ts';
import { exerciseFlag, type Flag } from '../../book/lines.ts';
import type { OptionValuation, WhatIf } from '../../service/types.ts';
import type { Valued } from '../context.ts';
import { factsOf, priceFact } from '../facts.ts';

/** As in a scenario: the value, or what the option paid when it ended, less the value in the book. */
export function profitOf({ figures: base }: OptionValuation, { valuation, settlement }: WhatIf) {
  const worth = valuation?.figures.value ?? settlement?.cash ?? 0;
  return { pnl: worth - base.value, error: base.valueError + (valuation?.figures.valueError ?? 0) };
}

export function statusOf(whatIf: WhatIf | null, quantity: number): Flag {
  const ended = whatIf?.settlement?.kind;
  if (ended) return { label: ended === 'expired' ? 'Expired' : 'Exercised', tone: 'info' };
  const held: Flag = { label: quantity < 0 ? 'Not assigned' : 'Hold', tone: 'plain' };
  return exerciseFlag(whatIf?.valuation?.option ?? null, quantity) ?? held;
}

const allFacts = (valued: Valued) => [priceFact(valued), ...factsOf(valued).flat()];

/** `moved` is null once the option has ended. */
export function comparedRows(base: Valued, moved: Valued | null) {
  const after = new Map((moved ? allFacts(moved) : []).map((fact) => [fact.label, fact]));
  return allFacts(base).map(({ label, unit, explanation, text }) => ({
    label,
    unit,
    explanation: after.get(label)?.explanation ?? explanation,
    before: text,
    after: after.get(label)?.text ?? fixed(null, 0),
  }));
}
