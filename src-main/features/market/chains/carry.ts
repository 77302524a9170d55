/** The spot, rate, yield and dividends of a chain: from the user, the known market or the quotes, or else a question. */
import { surveyChain, type OptionChain } from '../../../../src-engine/index.ts';
import { daysBetween, yearsBetween, type IsoDate } from '../../../common/dates.ts';
import { percent } from '../../../common/numbers.ts';
import { counted } from '../../../common/text.ts';
import type { TermStructure } from '../calibrations/api.ts';
import { curveOn } from '../calibrations/curves.ts';
import type { ChainInputs, ChainNeed, KnownMarket } from './api.ts';
import type { FileQuote } from './read.ts';
import { roughSpot } from './rough-spot.ts';
import type { Remarks } from './terms.ts';

/** Up to this many days, a few percent of rate or yield change a volatility little, and a dividend is unlikely. */
const SHORT_DAYS = 45;
/** A rate is taken from the quotes only if they fix it this well, and at a believable level. */
const IMPLIED_RATE = { error: 0.01, least: -0.01, most: 0.15 };
/** A rate of another day serves for this many days without a warning. */
const RATE_KEEPS_DAYS = 7;
/** A spot further than this fraction from the rough one is suspect. */
const ROUGH_SPOT_ERROR = 0.01;

export interface Subject {
  name: string;
  date: IsoDate;
  exercise: OptionChain['exercise'];
  quotes: FileQuote[];
  fileSpot?: number;
  inputs: ChainInputs;
  known: KnownMarket;
}

function isShort({ quotes, date }: Subject): boolean {
  return quotes.every(({ expiry }) => daysBetween(date, expiry) <= SHORT_DAYS);
}

function knownRate({ known: { rate, asOf }, date }: Subject, remarks: Remarks): TermStructure | undefined {
  if (rate === undefined) return undefined;
  if (asOf && Math.abs(daysBetween(asOf, date)) > RATE_KEEPS_DAYS) {
    remarks.warnings.push(`The rate is that of the market of ${asOf}, but the quotes are of ${date}.`);
  }
  return rate;
}

function impliedRate(subject: Subject, estimate: ReturnType<typeof surveyChain>['rate'], remarks: Remarks) {
  const european = subject.exercise === 'european';
  const { error, least, most } = IMPLIED_RATE;
  const isSound = estimate && estimate.error <= error && estimate.rate >= least && estimate.rate <= most;
  if (!isSound || !(european || isShort(subject))) {
    const cause = isSound ? 'American quotes cannot tell it from the yield' : 'the quotes do not fix it';
    remarks.needs.push({ input: 'rate', message: `The file has no interest rate, and ${cause}.` });
    return undefined;
  }
  const source = european ? 'put-call parity implies across strikes' : 'the forwards imply if there is no other yield';
  remarks.assumptions.push(
    `The rate is taken as ${percent(estimate.rate, 2)} ± ${percent(estimate.error, 2)}, which ${source}.`,
  );
  return estimate.rate;
}

function checkLoneSpot({ name, date }: Subject, spot: number | undefined, rough: number | undefined, remarks: Remarks) {
  const hint = rough === undefined ? '' : ` The options deepest in the money suggest about ${rough.toPrecision(4)}.`;
  if (spot === undefined) {
    const message = `The file has no spot for ${name} on ${date}, and no strike has both a call and a put to imply it.`;
    remarks.needs.push({ input: 'spot', message: message + hint });
  } else if (rough !== undefined && Math.abs(spot / rough - 1) > ROUGH_SPOT_ERROR) {
    remarks.warnings.push(`The spot of ${spot} does not fit the quotes, so the volatilities may be wrong.${hint}`);
  }
}

/** Without a forward, the quotes say nothing of what the asset pays. */
function unimpliedYield(subject: Subject, own: KnownMarket['assets'][number] | undefined, remarks: Remarks) {
  const hasDividends = (subject.inputs.dividends ?? own?.dividends ?? []).length > 0;
  if (own?.yield !== undefined) {
    remarks.assumptions.push('The quotes imply no forward, so the yield is left as it was.');
  } else if (hasDividends || isShort(subject)) {
    remarks.assumptions.push('The quotes imply no forward, so the yield is taken as 0.');
  } else {
    const message = 'With only calls or only puts, the quotes imply no forward and so no dividend yield.';
    remarks.needs.push({ input: 'yield', message });
  }
  return own?.yield ?? 0;
}

/** Undefined if something is still needed. `rate` is left out of the result when it is the known one. */
export function settleCarry(subject: Subject, remarks: Remarks): { chain: OptionChain; rate?: number } | undefined {
  const { name, date, exercise, inputs, known } = subject;
  const own = known.assets.find((asset) => asset.name === name);
  const dividends = (inputs.dividends ?? own?.dividends ?? [])
    .filter(({ exDate }) => exDate > date)
    .map(({ exDate, amount }) => ({ time: yearsBetween(date, exDate), amount }));
  if (dividends.length > 0 && !inputs.dividends) {
    remarks.assumptions.push(`${name} pays the ${counted(dividends.length, 'cash dividend')} in its schedule.`);
  }
  const quotes = subject.quotes.map(({ right, strike, expiry, bid, ask, idle }) => {
    return { right, strike, expiry: yearsBetween(date, expiry), bid, ask, idle };
  });
  const spot = inputs.spot ?? subject.fileSpot ?? (known.asOf === date ? own?.spot : undefined);
  const given = { quotes, exercise, dividends, spot, holdSpot: inputs.spot !== undefined, yield: inputs.yield };
  const survey = surveyChain(given);
  if (!survey.hasForwards) checkLoneSpot(subject, spot, roughSpot(quotes), remarks);
  const kept = inputs.rate === undefined ? knownRate(subject, remarks) : undefined;
  const rate = kept === undefined ? (inputs.rate ?? impliedRate(subject, survey.rate, remarks)) : undefined;
  const held = inputs.yield ?? (survey.hasForwards ? undefined : curveOn(date, unimpliedYield(subject, own, remarks)));
  const used = rate ?? kept;
  if (used === undefined || remarks.needs.length > 0) return undefined;
  return { chain: { ...given, rate: curveOn(date, used), yield: held }, rate };
}

/** What will be needed whichever the exercise turns out to be, so that it can be asked for at the same time. */
export function needsAhead(subject: Omit<Subject, 'exercise'>, exercise?: Subject['exercise']): ChainNeed[] {
  if (!subject.quotes.some(({ expiry, bid }) => expiry > subject.date && bid > 0)) return [];
  const [needs, ...others] = (exercise ? [exercise] : (['american', 'european'] as const)).map((each) => {
    const remarks: Remarks = { needs: [], assumptions: [], warnings: [] };
    settleCarry({ ...subject, exercise: each }, remarks);
    return remarks.needs;
  });
  return needs.filter(({ input }) => others.every((other) => other.some((need) => need.input === input)));
}
