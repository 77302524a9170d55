/** The contracts of jobs.ts on real markets: a Treasury curve, cash dividends, term structures of volatility and smiles. */
import type { CurveInput, JobInput } from '../../src-engine/index.ts';
import { DAYS_A_YEAR, DAYS_BETWEEN_DIVIDENDS, drawing, type Between } from './drawing.ts';
import { basketJob, dividendJob, quarterlyDividends, STREAMS } from './jobs.ts';
import { smiledVol, treasuryCurve, volTermStructure, type Steps } from './real-market.ts';

type Asset = JobInput['market']['assets'][number];

/** The fraction of the names that pay dividends. */
const PAYERS = 0.85;
/** Of every five jobs, one has no smiles and one has a first name as sharp as a fit to a chain. */
const SMILES = ['smooth', 'sharp', 'smooth', 'none', 'smooth'] as const;

function curveOf(steps: Steps): CurveInput {
  return { times: steps.map(({ day }) => day / DAYS_A_YEAR), values: steps.map(({ value }) => value) };
}

/** Of a flat job's rate or volatility. */
function levelOf(curve: CurveInput): number {
  if (typeof curve !== 'number') throw new RangeError('a real job is made from a flat one');
  return curve;
}

function onCurve(job: JobInput, between: Between, change: (asset: Asset, place: number) => Asset): JobInput {
  const { rate, assets } = job.market;
  const curve = curveOf(treasuryCurve(between, levelOf(rate)));
  return { ...job, market: { ...job.market, rate: curve, assets: assets.map(change) } };
}

function withVolCurve(between: Between, asset: Asset): Asset {
  return { ...asset, vol: curveOf(volTermStructure(between, levelOf(asset.vol))) };
}

/** `basketJob` with a curve for its rate, and nothing else changed. */
export function curveJob(size: number, index: number): JobInput {
  return onCurve(basketJob(size, index), drawing(STREAMS.real, size, index), (asset) => asset);
}

/** The same with term structures of volatility too. */
export function termStructureJob(size: number, index: number): JobInput {
  const between = drawing(STREAMS.real, size, index);
  return onCurve(basketJob(size, index), between, (asset) => withVolCurve(between, asset));
}

/** `dividendJob` with a curve for its rate and a term structure of volatility. */
export function dividendCurveJob(index: number): JobInput {
  const between = drawing(STREAMS.real, 0, index);
  return onCurve(dividendJob(index), between, (asset) => withVolCurve(between, asset));
}

/** `basketJob` on a curve, with cash dividends on staggered dates in place of its yields, and mostly with smiles. */
export function realJob(size: number, index: number): JobInput {
  const between = drawing(STREAMS.real, size, index);
  const flat = basketJob(size, index);
  const days = Math.round(flat.contract.expiry * DAYS_A_YEAR);
  const smiles = SMILES[index % SMILES.length];
  return onCurve(flat, between, ({ spot, vol: level }, place) => {
    const [firstDay, payout] = [Math.ceil(between(0, DAYS_BETWEEN_DIVIDENDS)), between(0.005, 0.045)];
    const dividends = between(0, 1) < PAYERS ? quarterlyDividends(firstDay, days, spot * payout) : [];
    const asset = { spot, vol: level, ...(dividends.length > 0 && { dividends }) };
    if (smiles === 'none') return asset;
    const { vol, smile } = smiledVol(between, spot, levelOf(level), smiles === 'sharp' && place === 0);
    return { ...asset, vol: curveOf(vol), localVol: smile };
  });
}
