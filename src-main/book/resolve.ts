/** From a position's terms, a calibration and a valuation date to a job for the engine. */
import { parseJob, type CurveInput, type Job } from '../../src-engine/index.ts';
import type { IsoDate, Market, MarketAsset, OptionTerms, TermStructure } from '../api.ts';
import { yearsBetween } from '../dates.ts';
import { ServiceError } from '../errors.ts';
import { listed, nameKey } from '../text.ts';

type JobAsset = Job['market']['assets'][number];

/** A market whose assets can be looked up by name. */
export class NamedMarket {
  readonly figures: Market;
  private readonly places: Map<string, number>;

  constructor(figures: Market) {
    this.figures = figures;
    this.places = new Map(figures.assets.map(({ name }, place) => [nameKey(name), place]));
  }

  has(name: string): boolean {
    return this.places.has(nameKey(name));
  }

  /** The market of these names alone, in their order. */
  select(names: readonly string[]): Market {
    const places = names.flatMap((name) => this.places.get(nameKey(name)) ?? []);
    if (places.length < names.length) {
      const missing = listed(names.filter((name) => !this.has(name)));
      throw new ServiceError('missing-market', `The calibration has no figures for ${missing}.`);
    }
    const { assets, correlation } = this.figures;
    return {
      ...this.figures,
      assets: places.map((i) => assets[i]),
      correlation: places.map((i) => places.map((j) => correlation[i][j])),
    };
  }
}

/** A curve's value through the day that ends on `day`. */
export function stepOn(day: IsoDate, structure: TermStructure): number {
  if (typeof structure === 'number') return structure;
  return (structure.find(({ until }) => until >= day) ?? structure[structure.length - 1]).value;
}

export function curveOn(date: IsoDate, structure: TermStructure): CurveInput {
  if (typeof structure === 'number') return structure;
  const ahead = structure.filter(({ until }) => until > date);
  if (ahead.length <= 1) return structure[structure.length - 1].value;
  return { times: ahead.map(({ until }) => yearsBetween(date, until)), values: ahead.map(({ value }) => value) };
}

export function skewOn(date: IsoDate, { model }: Pick<MarketAsset, 'model'>): Pick<JobAsset, 'cev' | 'localVol'> {
  if (model?.kind === 'cev') return { cev: { beta: model.beta, pivot: model.pivot } };
  if (model?.kind !== 'localVol') return {};
  const { origin, times, spots, values } = model;
  const age = yearsBetween(origin, date);
  return { localVol: { times: times.map((time) => time - age), spots, values } };
}

/** The engine's factor moves every asset of a job, so it takes all of them or none. */
function varianceOf({ assets, variance }: Market): Pick<Job['market'], 'variance'> {
  const correlation = assets.flatMap(({ model }) => (model?.kind === 'variance' ? model.correlation : []));
  if (!variance || correlation.length === 0) return {};
  if (correlation.length === assets.length) return { variance: { initial: 1, ...variance, correlation } };
  const [inside, outside] = [true, false].map((follows) =>
    listed(assets.filter(({ model }) => (model?.kind === 'variance') === follows).map(({ name }) => name)),
  );
  throw new ServiceError(
    'missing-market',
    `The variance factor moves ${inside} but not ${outside}: on the Market screen, give it to all of them or to none.`,
  );
}

/** A dividend that goes ex on `date` is already out of the spot; one that goes ex on the expiry counts. */
function assetOn(date: IsoDate, expiry: IsoDate, asset: MarketAsset): JobAsset {
  const dividends = asset.dividends
    .filter(({ exDate, amount }) => exDate > date && exDate <= expiry && amount > 0)
    .map(({ exDate, amount }) => ({ time: yearsBetween(date, exDate), amount }));
  return {
    name: asset.name,
    spot: asset.spot,
    yield: curveOn(date, asset.yield),
    vol: curveOn(date, asset.vol),
    ...(dividends.length > 0 && { dividends }),
    ...skewOn(date, asset),
  };
}

function exerciseOn(date: IsoDate, { exercise }: OptionTerms): Job['contract']['exercise'] {
  if (!Array.isArray(exercise)) return exercise;
  const times = exercise.filter((day) => day >= date).map((day) => yearsBetween(date, day));
  return times.length > 0 ? times : 'european';
}

/** An option, ready to value. `market` holds its legs' assets, in their order. */
export interface ResolvedOption {
  terms: OptionTerms;
  market: Market;
  date: IsoDate;
  job: Job;
}

export function jobOn(date: IsoDate, terms: OptionTerms, market: Market): Job {
  const { payoff, right, strike, legs, expiry, method, accuracy } = terms;
  return parseJob({
    contract: {
      payoff,
      right,
      strike,
      weights: legs.map(({ weight }) => weight),
      expiry: yearsBetween(date, expiry),
      exercise: exerciseOn(date, terms),
    },
    market: {
      rate: curveOn(date, market.rate),
      assets: market.assets.map((asset) => assetOn(date, expiry, asset)),
      correlation: market.correlation,
      ...varianceOf(market),
    },
    method,
    accuracy,
    outputs: ['greeks', 'boundary'],
  });
}

export function assertAlive({ expiry }: OptionTerms, date: IsoDate): void {
  if (expiry < date) throw new ServiceError('expired', `Expired on ${expiry}.`);
}

/**
 * For each market, the options already resolved in it, by all that decides their jobs but the right and the strike.
 * A book holds many of a series, and checking a job can cost more than valuing it.
 */
const seriesIn = new WeakMap<NamedMarket, Map<string, ResolvedOption>>();

export function resolveOption(terms: OptionTerms, whole: NamedMarket, date: IsoDate): ResolvedOption {
  assertAlive(terms, date);
  const { payoff, right, strike, legs, expiry, exercise, method, accuracy } = terms;
  const series = seriesIn.get(whole) ?? new Map<string, ResolvedOption>();
  const key = JSON.stringify([date, payoff, legs, expiry, exercise, method, accuracy]);
  const like = series.get(key);
  if (like) return { ...like, terms, job: { ...like.job, contract: { ...like.job.contract, right, strike } } };
  const market = whole.select(legs.map(({ name }) => name));
  const option = { terms, market, date, job: jobOn(date, terms, market) };
  seriesIn.set(whole, series.set(key, option));
  return option;
}
