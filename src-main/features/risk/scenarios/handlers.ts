import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Problem } from '../../../common/failure.ts';
import { byId, deletion } from '../../../platform/dispatcher/deletion.ts';
import { watching, type Handlers, type Resources } from '../../../platform/dispatcher/handler.ts';
import type { Watch } from '../../../platform/pool/pool.ts';
import { date, id, list, name, problem, problemsOf } from '../../../platform/validation.ts';
import { namesOf } from '../../book/positions/describe.ts';
import type { Market } from '../../market/calibrations/api.ts';
import { keptHistory } from '../../market/calibrations/history-storage.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import { getCalibration } from '../../market/calibrations/storage.ts';
import type { BookChoice, ScenarioCalls, ScenarioDraft } from './api.ts';
import { boundariesOf } from './boundaries.ts';
import { daysForward, scenarioDraft } from './draft.ts';
import { explain, type Side } from './explain.ts';
import { profitGrid } from './grid.ts';
import { engineNotices, inputsOf, scenarioAt, valueScenarios } from './source.ts';
import { listScenarios, nameProblems, restoreScenario, saveScenario } from './storage.ts';
import type { ScenarioTasks } from './tasks.ts';
import { historicalRisk } from './value-at-risk.ts';
import { shockedMarket, worldOf } from './world.ts';

const MOST_SCENARIOS = 50;
const MOST_GRID_LINES = 41;
const LONGEST_HORIZON = 60;
const LONGEST_WINDOW = 10_000;

export const request = z.strictObject({
  portfolioId: id,
  calibrationId: id,
  valuationDate: date,
  scenarios: list(name, 0, MOST_SCENARIOS),
});
export const source = z.union([request, z.strictObject({ runId: id })]);
const bookChoice = z.strictObject({ source, book: z.int().min(0, 'must not be negative') });

const between = (low: number, high: number) => {
  const rule = `must be between ${low} and ${high}`;
  return z.number().min(low, rule).max(high, rule);
};

function unknownNames({ shocks }: ScenarioDraft, market: Market): Problem[] {
  const known = new NamedMarket(market);
  return shocks.flatMap(({ names }, i) =>
    names
      .filter((each) => !known.has(each))
      .map((each) => problem(`draft.shocks[${i}].names`, each, 'is not in the calibration')),
  );
}

async function sideOf(
  choice: BookChoice,
  field: string,
  context: Resources<ScenarioTasks>,
  watch: Watch,
): Promise<Side> {
  const { inputs, comparison } = await valueScenarios(context, choice.source, watch);
  const world = await worldOf(context.valuer, inputs, scenarioAt(inputs, choice.book, `${field}.book`), watch.signal);
  return { world, rows: comparison.books[choice.book].rows };
}

export const scenarioHandlers: Handlers<ScenarioCalls, Resources<ScenarioTasks>> = {
  'scenarios.list': { input: z.strictObject({}), run: (_, { db }) => listScenarios(db) },
  'scenarios.check': {
    input: z.strictObject({ draft: z.unknown(), id: id.optional(), calibrationId: id.optional() }),
    async run(input, { db, valuer, signal }) {
      const parsed = z.object({ draft: scenarioDraft }).safeParse(input);
      if (!parsed.success) return { problems: problemsOf(parsed.error, input), warnings: [], repair: null };
      const { draft } = parsed.data;
      const problems = nameProblems(db, draft.name, input.id);
      if (input.calibrationId === undefined) return { problems, warnings: [], repair: null };
      const { market } = getCalibration(db, input.calibrationId);
      const { repair } = await shockedMarket(valuer, market, draft, signal);
      return { problems, warnings: unknownNames(draft, market), repair };
    },
  },
  'scenarios.save': {
    input: z.strictObject({ draft: scenarioDraft, id: id.optional() }),
    run: (input, { db }) => saveScenario(db, input.draft, input.id),
  },
  'scenarios.delete': deletion('scenario'),
  'scenarios.restore': { input: byId, run: (input, { db }) => restoreScenario(db, input.id) },

  'scenarios.compare': {
    input: z.strictObject({ source }),
    run: async (input, context) => (await valueScenarios(context, input.source, watching(context))).comparison,
  },
  'scenarios.boundaries': {
    input: z.strictObject({ source, positionId: z.int() }),
    run: (input, context) =>
      boundariesOf(context.valuer, inputsOf(context.db, input.source), input.positionId, context),
  },
  'scenarios.grid': {
    input: bookChoice.extend({
      spotMoves: list(between(-0.99, 10), 1, MOST_GRID_LINES),
      rows: list(z.strictObject({ volMove: between(-1, 1), days: daysForward }), 1, MOST_GRID_LINES),
    }),
    run({ source: from, book, ...axes }, { db, valuer, signal, emit }) {
      const inputs = inputsOf(db, from);
      const scenario = scenarioAt(inputs, book, 'book');
      return profitGrid(valuer, {
        ...axes,
        inputs,
        scenario,
        notices: engineNotices(db, from),
        signal,
        onUpdate: emit,
      });
    },
  },
  'scenarios.explain': {
    input: z.strictObject({ from: bookChoice, to: bookChoice }),
    async run(input, context) {
      const { db, valuer, signal, emit } = context;
      const stage = (done: number): Watch => ({
        signal,
        onProgress: (share) => emit({ progress: (done + share) / 3 }),
      });
      const from = await sideOf(input.from, 'from', context, stage(0));
      const to = await sideOf(input.to, 'to', context, stage(1));
      const related = isDeepStrictEqual(input.from.source, input.to.source);
      const explanation = await explain(valuer, { from, to, related }, stage(2));
      const engines = new Set([input.from, input.to].flatMap((choice) => engineNotices(db, choice.source)));
      return { ...explanation, notices: [...engines, ...explanation.notices] };
    },
  },
  'scenarios.valueAtRisk': {
    input: z.strictObject({
      source,
      confidence: between(0.5, 0.9999),
      horizon: between(1, LONGEST_HORIZON).int('must be a whole number'),
      window: between(1, LONGEST_WINDOW).int('must be a whole number'),
    }),
    async run({ source: from, ...choices }, context) {
      const { db, valuer } = context;
      const inputs = inputsOf(db, from);
      // A calibration's history never changes, and stays when the calibration is deleted.
      const history = keptHistory(db, inputs.calibration.id, inputs.positions.flatMap(namesOf));
      const risk = await historicalRisk(valuer, inputs, history, choices, watching(context));
      return risk && { ...risk, notices: [...engineNotices(db, from), ...risk.notices] };
    },
  },
};
