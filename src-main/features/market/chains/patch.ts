/** A fitted model in a calibration's terms, with its score. */
import type { ChainAnalysis, ChainModel, CurveInput, ModelFit } from '../../../../src-engine/index.ts';
import { dateAfter, type IsoDate } from '../../../common/dates.ts';
import type { MarketPatch, TermStructure } from '../calibrations/api.ts';
import type { ChainRecord } from '../calibrations/fit-api.ts';
import type { ChainFit, FitScore } from './api.ts';

const LABELS: Record<ChainModel, string> = {
  atm: 'At-the-money term structure',
  cev: 'CEV',
  'local-vol': 'Local volatility',
  heston: 'Heston',
};
/** A model that reprices a smaller share of the quotes than this does not describe the smile. */
const POOR_FRACTION = 0.5;
/** Variance takes months to revert, so shorter options hardly show how fast, or to where. */
const HESTON_LEAST_YEARS = 0.4;
/** A period's volatility below this share of the highest before it means that variance hardly grows, or falls. */
const COLLAPSED_FRACTION = 0.2;

function dated(date: IsoDate, curve: CurveInput): TermStructure {
  if (typeof curve === 'number') return curve;
  return curve.times.map((time, k) => ({ until: dateAfter(date, time), value: curve.values[k] }));
}

function scoreOf({ quotes }: ChainAnalysis, { vols, repriced }: ModelFit, expiry?: number): FitScore {
  const own = [...quotes.keys()].filter(
    (i) => quotes[i].fitted && (expiry === undefined || quotes[i].expiry === expiry),
  );
  const judged = own.some((i) => quotes[i].liquid) ? own.filter((i) => quotes[i].liquid) : own;
  // A model that leaves an option no time value misses it by all of its volatility.
  const errors = judged.map((i) => (vols[i] ?? 0) - quotes[i].vol);
  return {
    quotes: judged.length,
    repriced: judged.filter((i) => repriced[i]).length,
    error: Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / Math.max(errors.length, 1)),
    worstError: errors.reduce((worst, error) => (Math.abs(error) > Math.abs(worst) ? error : worst), 0),
  };
}

function warningsOf({ expiries }: ChainAnalysis, fit: ModelFit, score: FitScore, date: IsoDate): string[] {
  const { model, parameters, arbitrage } = fit;
  const warnings: string[] = [];
  if (score.repriced < POOR_FRACTION * score.quotes) {
    warnings.push(
      `${LABELS[model]} reprices only ${score.repriced} of the ${score.quotes} quotes that it is judged on.`,
    );
  }
  if (model === 'heston' && expiries.every(({ expiry }) => expiry < HESTON_LEAST_YEARS)) {
    warnings.push('Expiries this short say little of Heston’s speed and mean: do not rely on it for longer options.');
  }
  if (arbitrage && arbitrage.butterfly + arbitrage.calendar > 0) {
    const { butterfly, calendar } = arbitrage;
    warnings.push(
      `The check found butterfly arbitrage at ${butterfly} strikes, and calendar arbitrage at ${calendar}.`,
    );
  }
  const { times, values } = typeof parameters.vol === 'number' ? { times: [], values: [] } : parameters.vol;
  const collapsed = values.findIndex((value, k) => k > 0 && value < COLLAPSED_FRACTION * values[k - 1]);
  if (collapsed > 0) {
    const until = dateAfter(date, times[collapsed]);
    warnings.push(`The quotes leave almost no variance between ${until} and the expiry before: one may be stale.`);
  }
  return warnings;
}

function figuresOf({ parameters: { cev, variance }, arbitrage }: ModelFit): Record<string, number> {
  if (arbitrage) return { butterflyArbitrages: arbitrage.butterfly, calendarArbitrages: arbitrage.calendar };
  if (!variance) return cev ? { beta: cev.beta } : {};
  const { initial, mean, speed, volOfVol, correlation } = variance;
  return { initialVariance: initial, meanVariance: mean, speed, volOfVol, correlation: correlation[0] };
}

type Volatility = Pick<MarketPatch['assets'][number], 'vol' | 'model'> & Pick<MarketPatch, 'variance'>;

function volatilityOf({ vol, cev, localVol, variance }: ModelFit['parameters'], date: IsoDate): Volatility {
  if (variance) {
    const { initial, mean, speed, volOfVol, correlation } = variance;
    return {
      vol: Math.sqrt(initial),
      model: { kind: 'variance', correlation: correlation[0] },
      variance: { mean: mean / initial, speed, volOfVol: volOfVol / Math.sqrt(initial) },
    };
  }
  if (localVol) return { vol: dated(date, vol), model: { kind: 'localVol', origin: date, ...localVol } };
  return { vol: dated(date, vol), ...(cev && { model: { kind: 'cev', ...cev } }) };
}

/** What is the same for every model of one chain. */
export interface Basis extends Pick<MarketPatch, 'rate'>, Pick<MarketPatch['assets'][number], 'dividends'> {
  record: Pick<ChainRecord, 'files' | 'name' | 'date' | 'warnings' | 'quotesLeftOut'>;
}

export function describeFit(analysis: ChainAnalysis, fit: ModelFit, { record, rate, dividends }: Basis): ChainFit {
  const { name, date } = record;
  const score = scoreOf(analysis, fit);
  const warnings = warningsOf(analysis, fit, score, date);
  const { variance, ...volatility } = volatilityOf(fit.parameters, date);
  const liquid = analysis.quotes.some((quote) => quote.liquid);
  const chainRecord: ChainRecord = {
    kind: 'chain',
    ...record,
    model: LABELS[fit.model],
    quotesUsed: analysis.quotes.filter(({ fitted }) => fitted).length,
    error: score.error,
    figures: {
      ...(liquid && { liquidQuotes: score.quotes, repricedShare: score.repriced / score.quotes }),
      ...figuresOf(fit),
    },
    warnings: [...record.warnings, ...warnings],
  };
  const asset = { name, spot: analysis.spot, yield: dated(date, analysis.yield), ...volatility };
  return {
    model: fit.model,
    label: LABELS[fit.model],
    score,
    scores: analysis.expiries.map(({ expiry }) => scoreOf(analysis, fit, expiry)),
    vols: fit.vols,
    warnings,
    patch: {
      asOf: date,
      ...(rate !== undefined && { rate }),
      assets: [{ ...asset, ...(dividends && { dividends }) }],
      ...(variance && { variance }),
      fits: [chainRecord],
    },
  };
}
