/** A whole what-if in one visit to a worker: the days pass, and one solve gives the figures and every view. */
import {
  availableViews,
  value,
  valueWhole,
  view,
  type Progress,
  type Result,
  type ViewRequest,
} from '../../../../src-engine/index.ts';
import type { ExDateWarning } from '../../book/valuation/api.ts';
import { marketAfter } from '../../book/valuation/dividends.ts';
import { exDateTests } from '../../book/valuation/ex-date.ts';
import { present } from '../../book/valuation/option.ts';
import { jobOn, type ResolvedOption } from '../../book/valuation/resolve.ts';
import { endingOf, type Passage } from '../scenarios/passage.ts';
import type { WhatIf } from './api.ts';

interface WhatIfOrder {
  passage: Passage;
  views: ViewRequest[];
  provisional: boolean;
}

function exDateWarningOf(option: ResolvedOption, result: Result, progress: Progress): ExDateWarning | null {
  for (const test of exDateTests(option, result)) {
    const warning = test.warningFrom(value(test.job, progress));
    if (warning) return warning;
  }
  return null;
}

function whatIf({ passage, views, provisional }: WhatIfOrder, progress: Progress): Omit<WhatIf, 'notices'> {
  const { terms, from, to: date } = passage;
  const market = marketAfter(passage.market, from, date);
  const ending = endingOf(passage, progress);
  if (ending) {
    const settlement = { kind: ending.kind, date: ending.date, cash: terms.quantity * terms.multiplier * ending.price };
    return { date, market, valuation: null, settlement, views: [], provisional };
  }
  const option = { terms, market, date, job: jobOn(date, terms, market) };
  const start = performance.now();
  const { prepared, result } = valueWhole(option.job, progress);
  const timed = { ...result, elapsedMs: performance.now() - start };
  // Reporting progress is also how a task learns that it has been cancelled.
  const carryOn = () => progress(1);
  const valuation = present(option, timed, { provisional, exDateWarning: exDateWarningOf(option, result, carryOn) });
  const offered = availableViews(option.job);
  const drawn = views
    .filter(({ kind }) => offered.includes(kind))
    .map((request) => {
      carryOn();
      return view(option.job, prepared, request);
    });
  return { date, market, valuation, settlement: null, views: drawn, provisional };
}

export const WHAT_IF_TASKS = { whatIf };

export type WhatIfTasks = typeof WHAT_IF_TASKS;
