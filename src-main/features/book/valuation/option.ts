/** The valuation of one option position, for its row in the book and for its own screen. */
import { availableViews, buildPayoff, intrinsic, isLong, type Job } from '../../../../src-engine/index.ts';
import { daysBetween } from '../../../common/dates.ts';
import { cancelled, toFailure } from '../../../platform/errors.ts';
import type { TimedResult } from '../../../platform/pool/api.ts';
import type { ValueOptions, Valuer } from '../../../platform/pool/valuer.ts';
import type { ExDateWarning, OptionValuation } from './api.ts';
import { optionFigures } from './desk.ts';
import { exDateTests } from './ex-date.ts';
import { outlookOf } from './outlook.ts';
import type { ResolvedOption } from './resolve.ts';

interface Findings {
  provisional?: boolean;
  exDateWarning?: ExDateWarning | null;
  moreWarnings?: string[];
}

export function present(option: ResolvedOption, result: TimedResult, findings: Findings): OptionValuation {
  const { provisional = false, exDateWarning = null, moreWarnings = [] } = findings;
  const { errorEstimate, exerciseNow, method, methodReason, elapsedMs } = result;
  const payoff = buildPayoff(option.job.contract);
  const spots = option.market.assets.map(({ spot }) => spot);
  return {
    provisional,
    result,
    ...optionFigures(option, result),
    option: {
      errorEstimate,
      exerciseNow,
      method,
      methodReason,
      elapsedMs,
      warnings: [...result.warnings, ...moreWarnings],
      level: payoff.level(spots),
      intrinsic: intrinsic(payoff, spots),
      daysToExpiry: daysBetween(option.date, option.terms.expiry),
      trigger: result.boundary?.trigger ?? null,
      outlook: outlookOf(option, result),
      exDateWarning,
    },
    views: availableViews(option.job),
  };
}

/** The valuation, if every result that it needs is already known. */
export function knownValuation(valuer: Valuer, option: ResolvedOption): OptionValuation | undefined {
  const result = valuer.known(option.job);
  if (!result) return undefined;
  for (const test of exDateTests(option, result)) {
    const answer = valuer.known(test.job);
    if (!answer) return undefined;
    const exDateWarning = test.warningFrom(answer);
    if (exDateWarning) return present(option, result, { exDateWarning });
  }
  return present(option, result, {});
}

async function checkExDates(
  valuer: Valuer,
  option: ResolvedOption,
  result: TimedResult,
  { signal, lane }: ValueOptions,
): Promise<Findings> {
  try {
    for (const test of exDateTests(option, result)) {
      const exDateWarning = test.warningFrom(await valuer.value(test.job, { signal, lane }));
      if (exDateWarning) return { exDateWarning };
    }
    return {};
  } catch (error) {
    if (signal?.aborted) throw cancelled();
    return { moreWarnings: [`Exercise before the next ex-date could not be checked: ${toFailure(error).message}`] };
  }
}

/** A `fast` answer to show while a long job runs; undefined if there is no call for one, or it is refused. */
export async function draftValuation(
  valuer: Valuer,
  option: ResolvedOption,
  signal?: AbortSignal,
): Promise<OptionValuation | undefined> {
  const { job } = option;
  if (!isLong(job) || job.accuracy === 'fast' || valuer.known(job)) return undefined;
  const fast: Job = { ...job, accuracy: 'fast' };
  // The full job may yet succeed, and gives its own reason if it does not.
  const result = await valuer.value(fast, { signal, lane: 'draft' }).catch(() => undefined);
  return result && present(option, result, { provisional: true });
}

export async function finalValuation(
  valuer: Valuer,
  option: ResolvedOption,
  options: ValueOptions,
): Promise<OptionValuation> {
  const result = await valuer.value(option.job, options);
  return present(option, result, await checkExDates(valuer, option, result, options));
}
