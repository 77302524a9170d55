/** An option's distance to exercise, in words. */
import { captionOf, longDate } from '../../src-main/common/dates.ts';
import { signedPercent } from '../../src-main/common/numbers.ts';
import type { Subject } from '../boundary/edges.ts';
import { whenNext } from '../format/outlook.ts';
import type { OptionSummary, OptionTerms } from '../service/types.ts';

const MAX_NAMES_SPELLED = 3;

/** The names that move together, by their numbers. */
export function describeMovers(assets: number[], names: string[]): string {
  if (assets.length === names.length && assets.length > 1) return 'every name';
  const spelled = assets.slice(0, MAX_NAMES_SPELLED).map((asset) => names[asset]);
  const more = assets.length - spelled.length;
  return spelled.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function describeDistance(
  { trigger, exerciseNow, outlook }: OptionSummary,
  { exercise, expiry }: OptionTerms,
  { names, date }: Subject,
): { text: string; explanation?: string } {
  if (trigger) {
    const [move, movers] = [signedPercent(trigger.move), describeMovers(trigger.assets, names)];
    if (exerciseNow) return { text: 'now', explanation: `A move of ${move} in ${movers} would end that.` };
    return { text: move, explanation: `The move in ${movers} that reaches the boundary.` };
  }
  if (exerciseNow) return { text: 'now' };
  if (outlook) return { text: whenNext(outlook.next), explanation: captionOf(outlook) ?? '' };
  const dates = exercise === 'american' ? [date] : [...(exercise === 'european' ? [] : exercise), expiry];
  const next = dates.filter((day) => day >= date).sort()[0];
  if (next > date) return { text: 'not today', explanation: `It can next be exercised on ${longDate(next)}.` };
  const move = names.length > 1 ? 'No common move of the names' : 'No move';
  return { text: 'none today', explanation: `${move} was found to reach a boundary.` };
}
