/** One position's figures in a scenario's world, and its profit since the base. */
import { figuresOf, POSITION_MEASURES } from '../../../common/measures.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { OptionTerms, Position, ShareTerms } from '../../book/positions/api.ts';
import { shareFigures } from '../../book/valuation/desk.ts';
import { finalValuation } from '../../book/valuation/option.ts';
import { resolveOption } from '../../book/valuation/resolve.ts';
import type { ValuedScenarioRow } from './api.ts';
import { chancesIn, endingOf, type Ending, type Passage } from './passage.ts';
import type { ScenarioTasks } from './tasks.ts';
import { isWhatIf, type World } from './world.ts';

/** A position as it stands at the end of a world. */
export interface Standing extends Omit<ValuedScenarioRow, 'position' | 'state' | 'pnl' | 'pnlError' | 'crossing'> {
  /** Equal in two worlds if the same computation gave both values, which then differ by no error. */
  computation: string;
}

const NOTHING_MORE = { option: null, settlement: null, gammaMatrix: [], correlationRiskMatrix: [], computation: '' };

/** The holder is paid what the spot drops by. */
function sharesIn({ start, end }: World, terms: ShareTerms): Standing {
  const [before, after] = [start, end].map((market) => market.select([terms.name]).assets[0]);
  const cash = terms.quantity * (before.spot - after.spot);
  return {
    ...NOTHING_MORE,
    figures: shareFigures(terms, after),
    cash,
    gammaMatrix: [[0]],
    correlationRiskMatrix: [[0]],
  };
}

export function passageIn({ start, from, to }: Pick<World, 'start' | 'from' | 'to'>, terms: OptionTerms): Passage {
  return { terms, market: start.select(terms.legs.map(({ name }) => name)), from, to };
}

export async function endingIn(
  valuer: Valuer<ScenarioTasks>,
  world: World,
  terms: OptionTerms,
  { signal, lane = 'view' }: ValueOptions,
) {
  if (world.to === world.from) return null;
  const passage = passageIn(world, terms);
  return chancesIn(passage).length === 0 ? endingOf(passage) : valuer.answer('ending', passage, lane, { signal });
}

function settled({ quantity, multiplier }: OptionTerms, { kind, date, price }: Ending): Standing {
  const figures = { ...figuresOf(POSITION_MEASURES, () => 0), exposures: [] };
  return { ...NOTHING_MORE, figures, settlement: { kind, date }, cash: quantity * multiplier * price };
}

export async function standingIn(
  valuer: Valuer<ScenarioTasks>,
  world: World,
  { terms }: Position,
  options: ValueOptions,
): Promise<Standing> {
  if (terms.kind === 'shares') return sharesIn(world, terms);
  const ending = await endingIn(valuer, world, terms, options);
  if (ending) return settled(terms, ending);
  const resolved = resolveOption(terms, world.end, world.to);
  const valuation = await finalValuation(valuer, resolved, options);
  const { figures, option, gammaMatrix, correlationRiskMatrix, standardErrors } = valuation;
  const computation = JSON.stringify(resolved.job);
  const standing = { figures, option, gammaMatrix, correlationRiskMatrix, settlement: null, cash: 0, computation };
  return standardErrors ? { ...standing, standardErrors: standardErrors.figures } : standing;
}

function crossingOf(base: Standing, { option, settlement }: Standing): ValuedScenarioRow['crossing'] {
  const wasInside = base.option?.exerciseNow === true;
  if (settlement?.kind === 'exercised') return wasInside ? null : 'into';
  if (!option || option.exerciseNow === wasInside) return null;
  return wasInside ? 'out' : 'into';
}

/** A what-if trade is done at its value in the base. */
export function rowOf(position: Position, base: Standing, standing: Standing): ValuedScenarioRow {
  const { computation, cash, ...rest } = standing;
  const { value, valueError } = standing.figures;
  return {
    position,
    state: 'valued',
    ...rest,
    cash: isWhatIf(position) ? cash - base.figures.value : cash,
    pnl: value + cash - base.figures.value,
    pnlError: computation === base.computation ? 0 : valueError + base.figures.valueError,
    crossing: crossingOf(base, standing),
  };
}
