import { describe, expect, it } from 'vitest';
import { smileVol, syntheticChain } from '../../../../support/chain.ts';
import { needsOf, preview } from './support.ts';

const DATE = '2025-06-30';
const CBOE = syntheticChain({ days: [11, 39] });
const CALLS = syntheticChain({ layout: 'yfinance', days: [25], rights: ['call'] });
const PUTS = syntheticChain({ layout: 'yahoo', days: [25], rights: ['put'] });
const GIVEN = { inputs: { spot: 100, rate: 0.04 } };

function expectTheSmile(outcome) {
  expect(outcome).toMatchObject({ status: 'fitted', quoteDate: DATE, badRows: [] });
  const liquid = outcome.quotes.filter((quote) => quote.liquid);
  expect(liquid.length).toBeGreaterThan(3);
  for (const { strike, vol } of liquid) expect(Math.abs(vol - smileVol(strike / 100))).toBeLessThan(0.003);
}

/** Changes the cells of the row that holds `symbol`. */
const edit = (text, symbol, changes) =>
  text.replace(new RegExp(`^.*${symbol}.*$`, 'm'), (row) => Object.assign(row.split(','), changes).join());

describe('Cboe’s layout', () => {
  it('passes over a total that somebody added under the quotes', async () => {
    expectTheSmile(await preview(`${CBOE}Total,,0,0,123.4,125.6\n`));
  });

  it('needs nothing else, and says what it assumed', async () => {
    const outcome = await preview(CBOE);
    expectTheSmile(outcome);
    expect(outcome).toMatchObject({ name: 'XYZ', exercise: 'american', spot: 100, quoteCount: 52, warnings: [] });
    expect(outcome.fits[0].patch.rate).toBeCloseTo(0.04, 2);
    expect(outcome.fits[0].patch.fits[0].warnings.join()).toMatch(/taken as American.*The rate is taken as/);
  });

  it('is read as a European spreadsheet saves it', async () => {
    const [title, rows] = CBOE.split(/(?=Expiration)/);
    const saved = title.replaceAll(',', ';').replace(/June 30; 2025 at 4:15 PM/, '30. Juni 2025 um 16:15');
    const text = `\ufeff${saved}${rows.replaceAll(',', ';').replaceAll('.', ',').toLowerCase()}Delayed 15 minutes\n`;
    expectTheSmile(await preview(Buffer.from(text, 'utf16le')));
  });

  it('is read with its columns in the reverse order', async () => {
    const [title, rows] = CBOE.split(/(?=Expiration)/);
    expectTheSmile(await preview(title + rows.replace(/.+/g, (row) => row.split(',').reverse().join())));
  });

  it('warns of a spot that the forward contradicts, and uses the implied one', async () => {
    const outcome = await preview(CBOE.replace('Last: 100', 'Last: 99.2'));
    expectTheSmile(outcome);
    expect(outcome.warnings).toEqual([expect.stringMatching(/implies a spot of (100.0|99.9)\d, not the file’s 99.20/)]);
  });

  it.each([
    ['June 29, 2025 at 4:15 PM', '2025-06-27'],
    ['June 30, 2025, 8:05 AM', '2025-06-27'],
    ['July 1, 2025 at 12:30 AM', '2025-06-30'],
  ])('takes a file saved on %s as the quotes of %s', async (stamp, quoteDate) => {
    const outcome = await preview(CBOE.replace('June 30, 2025 at 4:15 PM', stamp), GIVEN);
    expect(outcome.quoteDate).toBe(quoteDate);
    expect(outcome.assumptions[0]).toContain(`taken as those of ${quoteDate}`);
  });

  it('asks for the day without its title, and then implies the spot', async () => {
    const bare = CBOE.slice(CBOE.indexOf('Expiration'));
    expect(needsOf(await preview(bare))).toEqual(['quoteDate']);
    expectTheSmile(await preview(bare, { inputs: { quoteDate: DATE } }));
  });

  it('takes an index as European, and of two contracts keeps the one that settles at the close', async () => {
    const index = { exercise: 'european', dividendYield: 0.015, days: [18, 200] };
    const monthly = syntheticChain({ ...index, name: 'SPX', days: [18] });
    const outcome = await preview([syntheticChain({ ...index, name: 'SPXW' }), monthly]);
    expectTheSmile(outcome);
    expect(outcome).toMatchObject({ names: ['SPX'], exercise: 'european' });
    expect(outcome.rate).toBeCloseTo(0.04, 3);
    expect(outcome.fits[0].patch.assets[0].yield.at(-1).value).toBeCloseTo(0.015, 3);
    expect(outcome.leftOut.filter(({ fault }) => fault === 'other-contract')).toHaveLength(26);
  });

  it('asks how an unknown index is exercised, and refuses VIX', async () => {
    expect(needsOf(await preview(CBOE.replace('Corporation', 'Index')))).toEqual(['exercise']);
    await expect(preview(CBOE.replaceAll('XYZ', 'VIXW'))).rejects.toThrow('follow its futures');
  });
});

describe('the layouts of yfinance and Yahoo', () => {
  it.each([CALLS, PUTS])('ask for the spot and the rate of a chain with one right', async (text) => {
    expect(needsOf(await preview(text))).toEqual(['spot', 'rate']);
    expectTheSmile(await preview(text, GIVEN));
  });

  it('suggest a spot from the options deep in the money, and doubt one far from it', async () => {
    const text = syntheticChain({ layout: 'yfinance', days: [2], rights: ['put'] });
    expect((await preview(text)).needs[0].message).toMatch(/suggest about (100.0|99.9)/);
    expect((await preview(text, GIVEN)).warnings).toEqual([]);
    const outcome = await preview(text, { inputs: { spot: 102, rate: 0.04 } });
    expect(outcome.warnings).toEqual([expect.stringContaining('The spot of 102 does not fit')]);
  });

  it('take the day of a trade in New York, whatever zone it is written in', async () => {
    expectTheSmile(await preview(CALLS.replaceAll('2025-06-30 19:59:00+00:00', '2025-07-01 01:29:00+05:30'), GIVEN));
  });

  it('imply the spot from a file of calls and a file of puts', async () => {
    const outcome = await preview([CALLS, PUTS], { inputs: { rate: 0.04 } });
    expectTheSmile(outcome);
    expect(outcome.spot).toBeCloseTo(100, 1);
  });

  it('ask for the rate and the yield that long expiries leave open', async () => {
    const long = (rights) => syntheticChain({ layout: 'yfinance', days: [25, 200], rights });
    expect(needsOf(await preview(long(['put', 'call'])))).toEqual(['rate']);
    expect(needsOf(await preview(long(['put']), GIVEN))).toEqual(['yield']);
  });

  it('may give the contract in columns, with no symbol', async () => {
    const rows = CALLS.trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(','));
    const text = `type,expiry,strike,bid,ask,spot\n${rows.map((row) => `call,2025-07-25,${row[2]},${row[4]},${row[5]},100`).join('\n')}`;
    expect(needsOf(await preview(text))).toEqual(['name', 'quoteDate', 'exercise']);
    expectTheSmile(await preview(text, { inputs: { name: 'XYZ', quoteDate: DATE, exercise: 'american', rate: 0.04 } }));
  });

  it('list bad rows and faulty quotes by line', async () => {
    let text = edit(CALLS, 'C00085000', { 4: '14.00', 5: '15.50' });
    text = edit(text, 'C00090000', { 4: 'soon' });
    text = edit(text, 'C00092500', { 2: '925' });
    text = edit(text, 'C00095000', { 1: '2025-06-10 15:00:00+00:00' });
    text = edit(text, 'C00097500', { 4: '4.9', 5: '4.1' });
    text = edit(text, 'C00100000', { 0: 'XYZ1250725C00100000' });
    const outcome = await preview(`${text}${text.split('\n')[9]}\n`, GIVEN);
    expect(outcome.badRows.map(({ line, message }) => [line, message])).toEqual([
      [4, 'Bid is "soon": it must be a number, 0 or more.'],
      [5, 'Strike is "925": it disagrees with the symbol XYZ250725C00092500.'],
    ]);
    expect(outcome.leftOut.map(({ line, reason }) => [line, reason])).toEqual([
      [2, 'The mid is below the intrinsic value, 15.00'],
      [6, 'Stale: last traded on 2025-06-10'],
      [7, 'Crossed: the bid is above the ask'],
      [8, 'An adjusted contract, which does not deliver the usual shares'],
      [15, 'Already quoted in chain1.csv, line 10'],
    ]);
  });

  it('say so when nothing is bid, as after hours', async () => {
    const closed = CALLS.replace(/,1\.0,[\d.]+,[\d.]+,/g, ',1.0,0.0,0.0,');
    expect(await preview(closed)).toMatchObject({ status: 'unfit', reason: expect.stringContaining('13 no-bid') });
  });

  it('refuse two snapshots at once', async () => {
    const later = syntheticChain({ layout: 'yfinance', days: [25], rights: ['call'], spot: 100.5 });
    await expect(preview([CALLS, later], GIVEN)).rejects.toThrow('give one snapshot');
  });
});

describe('a known market', () => {
  const assets = [{ name: 'xyz', spot: 100, yield: 0, dividends: [] }];

  it('gives its rate, its spelling and its spot of that day, and keeps its rate', async () => {
    const outcome = await preview(CALLS, { known: { asOf: DATE, rate: 0.04, assets } });
    expectTheSmile(outcome);
    expect(outcome.fits[0].patch).toMatchObject({ asOf: DATE, assets: [{ name: 'xyz', spot: 100 }] });
    expect(outcome.fits[0].patch).not.toHaveProperty('rate');
  });

  it('of another day gives no spot, and its rate with a warning', async () => {
    const known = { asOf: '2025-01-02', rate: 0.04, assets };
    expect(needsOf(await preview(CALLS, { known }))).toEqual(['spot']);
    expect((await preview(CBOE, { known })).warnings).toEqual([expect.stringContaining('market of 2025-01-02')]);
  });

  it('gives the dividend that explains a low forward', async () => {
    const later = syntheticChain({ days: [39], spot: 99, statedSpot: 100 });
    const files = [syntheticChain({ days: [11] }), later];
    const request = (dividends) => ({ known: { rate: 0.04, assets: [{ name: 'XYZ', dividends }] } });
    expect((await preview(files, request([]))).warnings.join()).toContain('If that is a cash dividend, enter it');
    expect((await preview(files, request([{ exDate: '2025-07-14', amount: 1 }]))).warnings).toEqual([]);
  });
});
