/**
 * Fitting a model to an analysed chain. The fits run on European prices, by their Black volatilities. A model of local
 * volatility then prices each quote as it is, early exercise included, and is fitted again to the corrected target
 *
 *     the model's Black volatility × the quote's implied volatility / the model's implied volatility,
 *
 * which the model meets exactly when it reprices the quote. Taking the model's early-exercise premium off the mid would
 * not converge before a large dividend, where the premium moves more with the volatility than the European price does.
 */
import { EngineError } from '../errors.ts';
import { Curve } from '../models/curve.ts';
import { skewOf } from '../models/local-vol.ts';
import { alongTerm, exercisePremium, flat, impliedVol } from './american.ts';
import { LEAST_VOL } from './black.ts';
import { Carry } from './carry.ts';
import { Dupire } from './dupire.ts';
import { fitHeston, hestonVols } from './heston.ts';
import type { Volatility } from './line.ts';
import { fitSmile } from './smile.ts';
import { atTheMoney, atTheMoneyVol, liquidOf, slicesOf, type ExpirySlice, type Target } from './targets.ts';
import { fitAtTheMoney, fitCev } from './term-structure.ts';
import type { ChainAnalysis, ChainModel, ImpliedQuote, ModelFit, ModelParameters } from './types.ts';

/** A quote is repriced if the model is within its spread, or within this of its mid in volatility. */
const CLOSE_ENOUGH = 0.005;
/** The fit is repeated until no target that steers it moves by more than this fraction of its tolerance, or this many times. */
const SETTLED = { fraction: 0.025, rounds: 8 };

type Fitter = (dupire: Dupire, slices: ExpirySlice[], tick: () => void, earlier?: ModelParameters) => ModelParameters;
const FITTERS: Record<Exclude<ChainModel, 'heston'>, Fitter> = {
  atm: fitAtTheMoney,
  cev: fitCev,
  'local-vol': fitSmile,
};

interface Outcome extends Pick<ModelFit, 'parameters' | 'arbitrage'> {
  vols: Map<ImpliedQuote, number | undefined>;
}

function volatilityOf(parameters: ModelParameters): Volatility {
  return { vol: Curve.from(parameters.vol), skew: skewOf(parameters) };
}

/** The volatilities come from the parameters as they are stored, so they are the ones the engine will give. */
function reprice(dupire: Dupire, slices: ExpirySlice[], parameters: ModelParameters, tick: () => void) {
  const { carry } = dupire;
  const volatility = volatilityOf(parameters);
  const vols: Outcome['vols'] = new Map();
  const corrected = new Map<Target, number>();
  const arbitrage = { butterfly: 0, calendar: 0 };
  let earlier = dupire.today();
  for (const { expiry, targets } of slices) {
    tick();
    const curve = dupire.advance(earlier, expiry, volatility);
    for (const target of targets) {
      const { quote, black } = target;
      const european = dupire.price(curve, quote);
      const vol = impliedVol(carry, quote, european + exercisePremium(carry, quote, volatility, quote.vol));
      const blackVol = black.vol(european);
      vols.set(quote, vol);
      corrected.set(target, vol === undefined || blackVol === LEAST_VOL ? target.vol : (blackVol * quote.vol) / vol);
    }
    const found = dupire.arbitrage(earlier, curve);
    arbitrage.butterfly += found.butterfly;
    arbitrage.calendar += found.calendar;
    earlier = curve;
  }
  return { vols, corrected, arbitrage };
}

function fitLocal(carry: Carry, slices: ExpirySlice[], fitter: Fitter, tick: () => void): Outcome {
  const dupire = new Dupire(
    carry,
    slices.flatMap(({ targets }) => targets.map(({ quote }) => quote)),
  );
  const steering = new Set(
    slices.flatMap((slice) => [...liquidOf(slice), ...atTheMoney(slice).map(({ target }) => target)]),
  );
  let parameters: ModelParameters | undefined;
  for (let round = 1; ; round++) {
    parameters = fitter(dupire, slices, tick, parameters);
    const { vols, corrected, arbitrage } = reprice(dupire, slices, parameters, tick);
    let moved = 0;
    for (const [target, vol] of corrected) {
      if (steering.has(target)) moved = Math.max(moved, Math.abs(vol - target.vol) / target.tolerance);
      target.vol = vol;
    }
    if (moved <= SETTLED.fraction || round === SETTLED.rounds) {
      return { parameters, vols, ...(parameters.localVol && { arbitrage }) };
    }
  }
}

/** Early exercise is valued without the smile, along the at-the-money term structure; dividends, at a flat volatility. */
function fitVariance(carry: Carry, slices: ExpirySlice[], tick: () => void): Outcome {
  const term = slices.map((slice) => ({ expiry: slice.expiry, vol: atTheMoneyVol(slice) }));
  for (const target of slices.slice(1).flatMap(({ targets }) => targets)) {
    tick();
    const { quote, black, vol } = target;
    const premium = (volatility: Volatility): number => exercisePremium(carry, quote, volatility, vol);
    target.vol = black.vol(black.price(vol) + premium(flat(vol)) - premium(alongTerm(term, quote.expiry, vol)));
  }
  const heston = fitHeston(carry, slices, tick);
  const vols = slices.flatMap((slice) =>
    hestonVols(carry, heston, slice, slice.targets).map((european, i) => {
      const { quote, vol } = slice.targets[i];
      return [quote, european + quote.vol - vol] as const;
    }),
  );
  return { parameters: { vol: 1, variance: { ...heston, correlation: [heston.correlation] } }, vols: new Map(vols) };
}

function isRepriced({ vol: mid, bidVol, askVol }: ImpliedQuote, vol: number | null): boolean {
  return vol !== null && (Math.abs(vol - mid) <= CLOSE_ENOUGH || (vol >= (bidVol ?? 0) && vol <= (askVol ?? Infinity)));
}

/** `tick` is called often, so that a caller may stop the fit by throwing. */
export function fitChainModel(
  analysis: ChainAnalysis,
  model: ChainModel,
  tick: () => void = () => undefined,
): ModelFit {
  const carry = new Carry(analysis);
  const slices = slicesOf(
    carry,
    analysis.quotes.filter(({ fitted }) => fitted),
  );
  if (slices.length === 0) throw new EngineError('unsupported', 'The chain has no usable quote out of the money.');
  const outcome = model === 'heston' ? fitVariance(carry, slices, tick) : fitLocal(carry, slices, FITTERS[model], tick);
  const vols = analysis.quotes.map((quote) => outcome.vols.get(quote) ?? null);
  return { model, ...outcome, vols, repriced: analysis.quotes.map((quote, i) => isRepriced(quote, vols[i])) };
}
