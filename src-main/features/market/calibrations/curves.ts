/** A calibration's dated curves and skews, as they stand on one day. */
import type { CurveInput, Job } from '../../../../src-engine/index.ts';
import { yearsBetween, type IsoDate } from '../../../common/dates.ts';
import type { MarketAsset, TermStructure } from './api.ts';

export type JobAsset = Job['market']['assets'][number];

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
