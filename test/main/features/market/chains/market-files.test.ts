/** Vendors' real files, where they are at hand. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { value } from '../../../../../src-engine/index.ts';
import { resolveOption } from '../../../../../src-main/features/book/valuation/resolve.ts';
import { NamedMarket } from '../../../../../src-main/features/market/calibrations/named-market.ts';
import { ROOT } from '../../../../support/app.ts';
import { option } from '../../../../support/service.ts';
import { needsOf, preview } from './support.ts';

const FOLDER = join(ROOT, '../shared/market-files');
const fit = (name, request) => preview(readFileSync(join(FOLDER, `chain_${name}.csv`)), request);
const shareOf = ({ fits: [{ score }] }) => score.repriced / score.quotes;
const LOCAL = { models: ['local-vol'] };

describe.runIf(existsSync(FOLDER))('real chains', () => {
  it('NVDA: the engine reprices the liquid quotes from the stored surface', async () => {
    const outcome = await fit('cboe_2025_NVDA', LOCAL);
    expect(outcome).toMatchObject({ name: 'NVDA', quoteDate: '2025-01-06', fileSpot: 150.2802, badRowCount: 0 });
    expect(outcome.warnings).toEqual([expect.stringContaining('not the file’s 150.28')]);
    const { patch } = outcome.fits[0];
    expect(patch.fits[0].figures).toMatchObject({ butterflyArbitrages: 0, calendarArbitrages: 0 });

    const priceOf = ({ right, strike, expiry }, changes) => {
      const assets = [{ dividends: [], ...patch.assets[0], ...changes }];
      const market = new NamedMarket({ rate: patch.rate, assets, correlation: [[1]] });
      const { job } = resolveOption(option({ weights: { NVDA: 1 }, right, strike, expiry }), market, patch.asOf);
      return value({ ...job, outputs: [] }).price;
    };
    const liquid = outcome.quotes.filter((quote) => quote.liquid);
    const sample = liquid.filter((_, i) => i % 6 === 0);
    const repriced = sample.filter((quote) => {
      const price = priceOf(quote);
      const moved = (move) => priceOf(quote, { model: undefined, vol: quote.vol + move });
      return price < quote.bid ? price >= moved(-0.005) : price <= quote.ask || price <= moved(0.005);
    });
    expect(liquid.length).toBeGreaterThan(200);
    expect(repriced.length / sample.length).toBeGreaterThanOrEqual(0.8);
    expect(Math.abs(repriced.length / sample.length - patch.fits[0].figures.repricedShare)).toBeLessThan(0.05);
  });

  it('SPY: the spot in the title gives way to the quotes’', async () => {
    const outcome = await fit('cboe_2025_SPY', { ...LOCAL, inputs: { rate: 0.043 } });
    expect(Math.abs(outcome.spot - 594)).toBeLessThan(0.3);
    expect(outcome.warnings).toEqual([expect.stringContaining('not the file’s 589.25')]);
    expect(outcome.leftOut.filter(({ fault }) => fault === 'expired')).toHaveLength(620);
    expect(shareOf(outcome)).toBeGreaterThan(0.8);
  });

  it('SPX: European, of the Friday before it was saved, with its rate from parity', async () => {
    const outcome = await fit('cboe_2022_SPX', LOCAL);
    expect(outcome).toMatchObject({ name: 'SPX', exercise: 'european', quoteDate: '2022-06-10', badRowCount: 0 });
    expect(Math.abs(outcome.rate - 0.012)).toBeLessThan(0.005);
    expect(shareOf(outcome)).toBeGreaterThan(0.8);
  });

  it.each([
    ['yfinance_AAPL_calls', '2025-06-17', { spot: 195.64, rate: 0.043 }],
    ['yfinance_AAPL_with_spot', '2026-07-31', { rate: 0.04 }],
    ['yahoo_web_AAPL_puts', '2020-02-26', { spot: 293.5, rate: 0.014, yield: 0.011 }],
  ])('%s asks for what it lacks, and then fits', async (name, quoteDate, inputs) => {
    expect(needsOf(await fit(name))).toEqual(Object.keys(inputs));
    const outcome = await fit(name, { inputs });
    expect(outcome).toMatchObject({ status: 'fitted', name: 'AAPL', quoteDate, badRowCount: 0 });
    const vol = [outcome.fits[0].patch.assets[0].vol].flat().at(-1);
    expect(Math.abs((vol.value ?? vol) - 0.28)).toBeLessThan(0.04);
  });
});
