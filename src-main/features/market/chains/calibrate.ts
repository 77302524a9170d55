/** From the tables of a chain to its fitted models, or to what is still needed. */
import {
  analyseChain,
  CHAIN_MODELS,
  fitChainModel,
  quote,
  type ChainAnalysis,
  type OptionChain,
  type Progress,
} from '../../../../src-engine/index.ts';
import { dateAfter, daysBetween, type IsoDate } from '../../../common/dates.ts';
import { listed } from '../../../common/text.ts';
import { ServiceError } from '../../../platform/errors.ts';
import type { BadRow } from '../../../platform/tables/api.ts';
import { firstBadRows } from '../../../platform/tables/dated-rows.ts';
import { Ambiguity } from '../../../platform/tables/options.ts';
import { laterQuestions } from '../../../platform/tables/questions.ts';
import { readTables, type Table } from '../../../platform/tables/table.ts';
import { speller, spellingKey, VOLATILITY_ROOT } from '../symbols/names.ts';
import type {
  ChainContents,
  ChainExpiry,
  ChainInputs,
  ChainOutcome,
  ChainPreview,
  ChainRequest,
  LeftOutQuote,
} from './api.ts';
import { needsAhead, settleCarry, type Subject } from './carry.ts';
import { remarkOnForwards } from './forward-checks.ts';
import { describeFit } from './patch.ts';
import { readChain, type FileQuote } from './read.ts';
import { faultCounts, faulted, listing, sift } from './sift.ts';
import { quotesOfDay, settleDate, settleExercise, type Remarks } from './terms.ts';

export type Instructions = Pick<ChainRequest, 'inputs' | 'known' | 'models'>;

export interface Chains {
  quotes: FileQuote[];
  badRows: BadRow[];
  /** Those that the files name. */
  names: string[];
}

/** `day` picks from a file of several days. */
export function readChains(tables: Table[], day?: IsoDate): Chains {
  const files = tables.map((table) => readChain(table, day));
  const quotes = files.flatMap((file) => file.quotes);
  const names = [...new Set(quotes.map(({ name }) => name))].filter(Boolean);
  return { quotes, badRows: files.flatMap((file) => file.badRows), names };
}

/** The underlying to fit, and its quotes. Those of a file that names none belong to it too. */
function choose({ quotes, names }: Chains, { name: wanted, quoteDate }: ChainInputs, remarks: Remarks) {
  const own = names.find((name) => spellingKey(name) === spellingKey(wanted ?? names[0]));
  if (wanted !== undefined && names.length > 0 && own === undefined) {
    throw new ServiceError('invalid-input', `name is ${quote(wanted)}: the chain is of ${listed(names)}.`);
  }
  if (own && VOLATILITY_ROOT.test(own)) {
    throw new ServiceError('bad-file', 'VIX options follow its futures, not its spot, so they cannot be fitted.');
  }
  const name = own ?? wanted;
  if (name === undefined) remarks.needs.push({ input: 'name', message: 'The file does not name its underlying.' });
  const ofName = quotes.filter((each) => each.name === '' || each.name === own);
  return { name, quotes: quotesOfDay(ofName, quoteDate) };
}

function expiriesOf({ expiries, impliedForwards }: ChainAnalysis, date: IsoDate): ChainExpiry[] {
  return expiries.map(({ expiry: time, forward }) => {
    const expiry = dateAfter(date, time);
    const implied = impliedForwards.find((own) => own.expiry === time);
    const impliedForward = implied && { forward: implied.forward, error: implied.error };
    return { expiry, days: daysBetween(date, expiry), forward, impliedForward };
  });
}

function inFileOrder(quotes: LeftOutQuote[]): LeftOutQuote[] {
  return quotes.toSorted((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}

function unfit(leftOut: LeftOutQuote[]) {
  const counts = Object.entries(faultCounts(leftOut)).map(([fault, count]) => `${count} ${fault}`);
  const reason = `No quote out of the money can be fitted.${counts.length > 0 ? ` Left out: ${listed(counts)}.` : ''}`;
  return { status: 'unfit' as const, reason, leftOut };
}

interface Settled {
  subject: Subject;
  chain: OptionChain;
  rate?: number;
  sifted: LeftOutQuote[];
  remarks: Remarks;
}

function fitModels(
  { subject, chain, rate, sifted, remarks }: Settled,
  { models = [...CHAIN_MODELS] }: Instructions,
  progress: Progress,
) {
  const { name, date, quotes, inputs } = subject;
  const stages = models.length + 1;
  const analysis = analyseChain(chain, (share) => progress(share / stages));
  const rejected = analysis.rejected.map(({ index, fault, bound }) => faulted(quotes[index], fault, bound));
  const leftOut = inFileOrder([...sifted, ...rejected]);
  if (!analysis.quotes.some(({ fitted }) => fitted)) return unfit(leftOut);
  const expiries = expiriesOf(analysis, date);
  remarkOnForwards(chain, analysis, expiries, remarks);
  const { assumptions, warnings } = remarks;
  const files = [...new Set(quotes.map(({ file }) => file))];
  const record = { files, name, date, warnings: [...warnings, ...assumptions], quotesLeftOut: leftOut.length };
  const fits = models.map((model, k) => {
    const fit = fitChainModel(analysis, model, () => progress((k + 1) / stages));
    return describeFit(analysis, fit, { record, rate, dividends: inputs.dividends });
  });
  return {
    status: 'fitted' as const,
    spot: analysis.spot,
    rate: analysis.expiries[analysis.expiries.length - 1].rate,
    assumptions,
    warnings,
    expiries,
    quotes: analysis.quotes.map(({ index, vol, bidVol, askVol, fitted, liquid }) => {
      return { ...listing(quotes[index]), vol, bidVol, askVol, fitted, liquid };
    }),
    leftOut,
    fits,
  };
}

export function calibrateChain(
  chains: Chains,
  instructions: Instructions,
  progress: Progress = () => undefined,
): ChainOutcome {
  const { inputs = {}, known = { assets: [] } } = instructions;
  const remarks: Remarks = { needs: [], assumptions: [], warnings: [] };
  const chosen = choose(chains, inputs, remarks);
  const name = chosen.name && speller(known.assets.map((asset) => asset.name))(chosen.name);
  const date = settleDate(chosen.quotes, inputs, remarks);
  const exercise = settleExercise(chosen.quotes, inputs, remarks);
  const fileSpot = chosen.quotes.map(({ spot, title }) => spot ?? title.spot).find(Boolean);
  const contents: ChainContents = {
    ...{ names: chains.names, name, quoteDate: date, exercise, fileSpot, quoteCount: chosen.quotes.length },
    ...firstBadRows(chains.badRows),
  };
  const needing: ChainOutcome = { status: 'needs', needs: remarks.needs, ...contents };
  if (!name || !date || !exercise) {
    const subject = { name: name ?? 'the underlying', fileSpot, inputs, known };
    if (date) remarks.needs.push(...needsAhead({ ...subject, date, quotes: sift(chosen.quotes, date).kept }, exercise));
    return needing;
  }
  const { kept, leftOut: sifted } = sift(chosen.quotes, date);
  const isLive = ({ expiry, bid }: FileQuote): boolean => expiry > date && bid > 0;
  if (!kept.some(isLive)) {
    const dead = kept.map((each) => faulted(each, each.expiry > date ? 'no-bid' : 'expired'));
    return { ...unfit(inFileOrder([...sifted, ...dead])), ...contents };
  }
  const subject = { name, date, exercise, quotes: kept, fileSpot, inputs, known };
  const settled = settleCarry(subject, remarks);
  return settled
    ? { ...fitModels({ subject, ...settled, sifted, remarks }, instructions, progress), ...contents }
    : needing;
}

export async function previewChain(
  { files, options, ...instructions }: ChainRequest,
  progress?: Progress,
): Promise<ChainPreview> {
  const read = async (answers: ChainRequest['options']): Promise<Chains> =>
    readChains(await readTables(files, answers), instructions.inputs?.quoteDate);
  try {
    return calibrateChain(await read(options), instructions, progress);
  } catch (error) {
    if (!(error instanceof Ambiguity)) throw error;
    const later = await laterQuestions(error.question, options ?? {}, read);
    return { status: 'question', question: error.question, otherQuestions: later.questions };
  }
}
