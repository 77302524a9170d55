/** One option's exercise boundary in the base and under each scenario. */
import { availableViews } from '../../../../src-engine/index.ts';
import { cancelled, toFailure } from '../../../platform/errors.ts';
import type { Valuer } from '../../../platform/pool/valuer.ts';
import { problem, refusal } from '../../../platform/validation.ts';
import type { OptionTerms } from '../../book/positions/api.ts';
import { resolveOption } from '../../book/valuation/resolve.ts';
import type { RunInputs, ScenarioBoundary } from './api.ts';
import { endingIn } from './row.ts';
import type { ScenarioTasks } from './tasks.ts';
import { worldsOf, type World } from './world.ts';

async function boundaryIn(
  valuer: Valuer<ScenarioTasks>,
  world: World,
  terms: OptionTerms,
  signal: AbortSignal,
): Promise<ScenarioBoundary> {
  const heading = { scenario: world.scenario.name, date: world.to };
  try {
    const ending = await endingIn(valuer, world, terms, { signal });
    if (ending)
      return {
        ...heading,
        reason: `${ending.kind === 'expired' ? 'Expired' : 'Exercised'} on ${ending.date}.`,
      };
    const { job } = resolveOption(terms, world.end, world.to);
    const view = availableViews(job).includes('time') && (await valuer.view(job, { kind: 'time' }, { signal }));
    return view && view.kind === 'time'
      ? { ...heading, view }
      : { ...heading, reason: 'It cannot be exercised early.' };
  } catch (error) {
    if (signal.aborted) throw cancelled();
    return { ...heading, reason: toFailure(error).message };
  }
}

export async function boundariesOf(
  valuer: Valuer<ScenarioTasks>,
  inputs: RunInputs,
  positionId: number,
  { signal, emit }: { signal: AbortSignal; emit: (drawn: ScenarioBoundary[]) => void },
): Promise<ScenarioBoundary[]> {
  const holders = (await worldsOf(valuer, inputs, signal)).flatMap((world) => {
    const terms = world.positions.find(({ id }) => id === positionId)?.terms;
    return terms?.kind === 'option' ? [{ world, terms }] : [];
  });
  if (holders.length === 0) throw refusal([problem('positionId', positionId, 'must be an option that is held')]);
  const drawn = holders.map((): ScenarioBoundary[] => []);
  await Promise.all(
    holders.map(async ({ world, terms }, index) => {
      drawn[index].push(await boundaryIn(valuer, world, terms, signal));
      emit(drawn.flat());
    }),
  );
  return drawn.flat();
}
