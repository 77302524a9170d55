import { expect, test } from 'vitest';
import { previewChain } from '../../../../../src-main/features/market/chains/calibrate.ts';
import { previewAll, sample } from '../support.ts';
import { fileOf, needsOf, preview } from './support.ts';

const DAY = '2026-12-18';
/** Strike, and the bids and asks of the call and the put, at a spot of 100.5 and a volatility of 30%. */
const QUOTES = [
  [95, '6.88,6.96', '1.09,1.17'],
  [100, '3.70,3.78', '2.89,2.97'],
  [105, '1.67,1.75', '5.85,5.93'],
];
const lines = (header, row, ...footer) => [header, ...QUOTES.flatMap((each) => row(...each)), ...footer].join('\n');
const FOOTER = '"Downloaded from Barchart.com as of 12-21-2026 07:10am CST"';
const BARCHART_NAME = 'oak-options-exp-2027-01-15-monthly-show-all-12-21-2026.csv';
const TWO_DAYS = sample('chain-two-days.csv');

test.each([
  ['Cboe’s of 2019', sample('cboe-2019-title.dat'), {}, 100.5],
  [
    'Cboe’s of 2013, with each exchange’s quotes',
    lines(
      'OAK (OAK, INC),100.50,-0.20,\nDec 20 2026 @ 19:06 ET,Bid,100.49,Ask,100.51,\nCalls,Bid,Ask,Puts,Bid,Ask,',
      (strike, call, put) => [
        `27 Jan ${strike}.00 (OAK2716A${strike}-4),1,9,27 Jan ${strike}.00 (OAK2716M${strike}-4),1,9,`,
        `27 Jan ${strike}.00 (OAK2716A${strike}),${call},27 Jan ${strike}.00 (OAK2716M${strike}),${put},`,
      ],
    ),
    {},
    100.5,
  ],
  ['Barchart’s with symbols', sample('barchart-chain.csv'), { quoteDate: DAY }],
  [
    'Barchart’s stacked',
    lines('Strike,Bid,Ask,Type', (strike, call, put) => [`${strike},${call},Call`, `${strike},${put},Put`], FOOTER),
    {},
    undefined,
    BARCHART_NAME,
  ],
  [
    'Barchart’s side by side',
    lines('Type,Bid,Ask,Strike,Type,Bid,Ask', (strike, call, put) => `Call,${call},${strike},Put,${put}`, FOOTER),
    {},
    undefined,
    BARCHART_NAME,
  ],
  ['OptionsDX’s', sample('optionsdx-chain.txt'), { name: 'OAK', exercise: 'american' }, 100.5],
  [
    'one with the right in its headings',
    lines(
      'Date,Symbol,Expiry,Strike,Call Bid,Call Ask,Put Bid,Put Ask',
      (...cells) => `${DAY},OAK,2027-01-15,${cells}`,
    ),
    {},
  ],
  [
    'one with the right run into its headings, and a symbol for each',
    lines('Quote Date,Calls,CBid,CAsk,Strike,Puts,PBid,PAsk', (strike, call, put) => {
      const symbol = (right) => `OAK270115${right}${String(1000 * strike).padStart(8, '0')}`;
      return `${DAY},${symbol('C')},${call},${strike},${symbol('P')},${put}`;
    }),
    {},
  ],
  ['one of two days', TWO_DAYS, { quoteDate: DAY }, 100.5],
])('reads a chain: %s', async (_, text, inputs, fileSpot, name = 'chain.csv') => {
  const files = [fileOf(text, name)];
  expect((await previewAll(files)).files).toMatchObject([{ kind: 'chain' }]);
  const outcome = await previewChain({ files, models: ['atm'], inputs: { rate: 0.04, ...inputs } });
  expect(outcome).toMatchObject({ name: 'OAK', quoteDate: DAY, quoteCount: 6, fileSpot, badRows: [], leftOut: [] });
  expect(outcome.expiries).toMatchObject([{ expiry: '2027-01-15' }]);
  expect(outcome.spot).toBeCloseTo(100.5, 1);
  for (const { vol } of outcome.quotes) expect(vol).toBeCloseTo(0.3, 2);
});

test('asks for one of several days, in one file or in a file each', async () => {
  const [header, ...rows] = TWO_DAYS.trim().split('\n');
  const apart = [rows.slice(0, 6), rows.slice(6)].map((own) => [header, ...own].join('\n'));
  for (const files of [TWO_DAYS, apart]) {
    expect((await preview(files)).needs[0].message).toContain('of 2026-12-17 and 2026-12-18');
    expect(needsOf(await preview(files, { inputs: { quoteDate: '2026-12-16' } }))).toEqual(['quoteDate']);
    const first = await preview(files, { inputs: { quoteDate: '2026-12-17', rate: 0.04 } });
    expect(first).toMatchObject({ status: 'fitted', quoteCount: 6, fileSpot: 99 });
  }
});

test('a chain in an unknown layout is refused for the columns that it lacks', async () => {
  const text = 'Options\ndate,exdate,cp_flag,strike_price,best_bid,best_offer\n20261218,20270115,C,95000,6.88,6.96';
  await expect(previewAll([fileOf(text)])).rejects.toThrow(/like an option chain.*line 2, lacks "expiry", "type"/);
});

test('a history with a bid and an ask is no chain', async () => {
  const text = 'Date,Symbol,Bid,Ask,Close\n2025-01-06,A,1,2,1.5\n2025-01-07,A,1,2,1.6\n2025-01-08,A,1,2,1.5';
  expect((await previewAll([fileOf(text)])).files).toMatchObject([{ kind: 'history' }]);
});

test('the calls’ quotes are never given to the puts', async () => {
  const text = sample('cboe-2019-title.dat').replace(/,(Calls|OAK270115C\d+)/g, '');
  await expect(previewAll([fileOf(text)])).rejects.toThrow('looks like an option chain');
});

test('a weekly root joins its index’s chain', async () => {
  const outcome = await preview(sample('weekly-root-chain.csv'), { inputs: { rate: 0.04 } });
  expect(outcome).toMatchObject({ status: 'fitted', names: ['CBTX'], exercise: 'european', leftOut: [] });
  expect(outcome.expiries.map(({ expiry }) => expiry)).toEqual(['2027-03-19', '2027-03-31']);
});

test('the questions about a chain’s numbers and dates come together', async () => {
  const files = [fileOf('type;expiry;strike;bid;ask\nput;02/04/2027;100;1,125;1,250', 'chain.csv')];
  const { question, otherQuestions } = await previewChain({ files });
  expect([question, ...otherQuestions].map(({ option }) => option)).toEqual(['decimal', 'dateOrder']);
  const dated = await previewChain({ files, options: { dateOrder: 'dmy' } });
  expect(dated).toMatchObject({ question: { option: 'decimal' }, otherQuestions: [] });
});
