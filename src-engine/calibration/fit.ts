/**
 * Fitting a model to an analysed chain. The fits run on European prices. A model of local volatility then values each
 * quote's early exercise itself, and is fitted again to the mid less that premium.
 */
import { EngineError } from '../errors.ts';
import { Curve } from '../models/curve.ts';
import { skewOf } from '../models/local-vol.ts';
import { alongTerm, exercisePremium, flat, impliedVol } from './american.ts';
import { LEAST_VOL } from './black.ts';
import { Carry, midOf } from './carry.ts';
import { Dupire } from './dupire.ts';
import { fitHeston, hestonVols } from './heston.ts';
import type { Volatility } from './line.ts';
import { fitSmile } from './smile.ts';
import { atTheMoneyVol, slicesOf, type Slice } from './targets.ts';
import { fitAtTheMoney, fitCev } from './term-structure.ts';
import type { ChainAnalysis, ChainModel, ImpliedQuote, ModelFit, ModelParameters } from './types.ts';

/** A quote is repriced if the model is within its spread, or within this of its mid in volatility. */
const CLOSE_ENOUGH = 0.005;
/** The fit is repeated until no liquid target moves by more than this in volatility, or this many times. */
const SETTLED = { vol: 3e-4, rounds: 3 };

type Fitter = (dupire: Dupire, slices: Slice[], tick: () => void, earlier?: ModelParameters) => ModelParameters;
const FITTERS: Record<Exclude<ChainModel, 'heston'>, Fitter> = {
  atm: fitAtTheMoney,
  cev: fitCev,
  'local-vol': fitSmile,
};

interface Outcome extends Pick<ModelFit, 'parameters' | 'arbitrage'> {
  vols: Map<ImpliedQuote, number | undefined>;
}

function volatilityOf({ spot }: Carry, parameters: ModelParameters): Volatility {
  return { vol: Curve.from(parameters.vol), skew: skewOf({ spot, yield: 0, ...parameters }) };
}

/** Takes the model's premiums off the mids, and returns the premiums and how far the targets moved. */
function retarget(carry: Carry, slices: Slice[], volatility: Volatility, tick: () => void) {
  let moved = 0;
  const premiums = slices.map(({ targets }) => {
    tick();
    return targets.map((target) => {
      const { quote, black } = target;
      const premium = exercisePremium(carry, quote, volatility, quote.vol);
      const vol = black.vol(midOf(quote) - premium);
      if (vol === LEAST_VOL) return premium;
      if (quote.liquid) moved = Math.max(moved, Math.abs(vol - target.vol));
      target.vol = vol;
      return premium;
    });
  });
  return { premiums, moved };
}

/** The volatilities come from the parameters as they are stored, so they are the ones the engine will give. */
function fitLocal(carry: Carry, slices: Slice[], fitter: Fitter, tick: () => void): Outcome {
  const dupire = new Dupire(
    carry,
    slices.flatMap(({ targets }) => targets.map(({ quote }) => quote)),
  );
  let parameters = fitter(dupire, slices, tick);
  let exercise = retarget(carry, slices, volatilityOf(carry, parameters), tick);
  for (let round = 1; round < SETTLED.rounds && exercise.moved > SETTLED.vol; round++) {
    parameters = fitter(dupire, slices, tick, parameters);
    exercise = retarget(carry, slices, volatilityOf(carry, parameters), tick);
  }
  const volatility = volatilityOf(carry, parameters);
  const vols: Outcome['vols'] = new Map();
  const arbitrage = { butterfly: 0, calendar: 0 };
  let earlier = dupire.today();
  for (const [k, { expiry, targets }] of slices.entries()) {
    tick();
    const curve = dupire.advance(earlier, expiry, volatility);
    for (const [i, { quote }] of targets.entries()) {
      vols.set(quote, impliedVol(carry, quote, dupire.price(curve, quote) + exercise.premiums[k][i]));
    }
    const found = dupire.arbitrage(earlier, curve);
    arbitrage.butterfly += found.butterfly;
    arbitrage.calendar += found.calendar;
    earlier = curve;
  }
  return { parameters, vols, ...(parameters.localVol && { arbitrage }) };
}

/** Early exercise is valued without the smile, along the at-the-money term structure; dividends, at a flat volatility. */
function fitVariance(carry: Carry, slices: Slice[], tick: () => void): Outcome {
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
