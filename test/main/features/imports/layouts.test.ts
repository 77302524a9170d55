import { describe, expect, test } from 'vitest';
import { brief, linesOf, read, sampleText } from './support.ts';

const CALLS = '-3 OAK 2027-12-17 55 call american 100';
const CLASS_PUTS = '2 BRK.B 2027-12-17 452.5 put american 100';
const SHORT_PUTS = '2 OAK 2027-04-02 32.5 put american 100';
const indexPuts = (quantity) => `${quantity} SPX 2027-12-31 6000 put european 100`;
const ELM_PUTS = '5 ELM 2027-03-19 22.5 put american 100';

const SAMPLES = {
  'ib-activity': {
    layout: /Interactive Brokers activity/,
    accounts: ['U0000001'],
    held: [
      '1200 OAK',
      '-10 BRK.B',
      '30 ELM',
      CALLS,
      CLASS_PUTS,
      indexPuts(1),
      '1 OAK1 2028-01-21 40 call american 100',
    ],
    unsupported: [19, 20],
  },
  'ib-portfolio': {
    layout: /Interactive Brokers portfolio/,
    accounts: ['U0000001'],
    held: ['1200 OAK', indexPuts(-2), '3 OAK 2027-12-17 55 call american 10'],
    unsupported: [7],
  },
  'ib-flex': { layout: /Flex/, held: ['1200 OAK', CALLS, CLASS_PUTS], unsupported: [5] },
  'schwab-2020': {
    layout: /Schwab/,
    accounts: ['Brokerage XXXX-0111', 'Roth IRA XXXX-0222'],
    held: ['1200 OAK', CALLS, '10 BRK.B', SHORT_PUTS],
  },
  'schwab-2025': {
    layout: /Schwab/,
    accounts: ['Individual ...111'],
    held: ['1000 OAK', '12.3456 FIR', '-4 OAK 2028-01-21 60 call american 100'],
    unsupported: [7],
  },
  'thinkorswim-positions': {
    layout: /thinkorswim position/,
    accounts: ['000000333'],
    held: ['1200 OAK', CALLS, SHORT_PUTS, indexPuts(-2), '-50 ELM', '1 ELM 2027-12-17 25 call american 100', '40 FIR'],
    unsupported: [6, 12],
  },
  'thinkorswim-account': {
    layout: /thinkorswim account/,
    accounts: ['000000333'],
    held: ['1200 OAK', CALLS, indexPuts(1), ELM_PUTS],
    unsupported: [14],
  },
  fidelity: {
    layout: /Fidelity/,
    accounts: ['Z00000444', 'Z00000555'],
    held: ['1200.125 OAK', CALLS, CLASS_PUTS, '10 BRK.B'],
    unsupported: [8],
  },
  'fidelity-view': { layout: /Fidelity/, held: ['1200 OAK', CALLS] },
  tastytrade: {
    layout: /tastytrade/,
    accounts: ['5WX00666'],
    held: ['1200 OAK', CALLS, indexPuts(1)],
    unsupported: [5],
  },
  symbols: { layout: /List/, held: [CALLS, indexPuts(1), ELM_PUTS, '1200 OAK'] },
};

describe.each(Object.entries(SAMPLES))('%s', (name, { layout, accounts = [], held, unsupported = [] }) => {
  test('gives its positions, and lists the holdings that cannot be booked', async () => {
    const statement = await read(sampleText(name));
    expect(statement.layout).toMatch(layout);
    expect(statement.holdings.map(brief)).toEqual(held);
    expect(statement.accounts).toEqual(accounts);
    expect(linesOf(statement, 'unsupported')).toEqual(unsupported);
    expect(linesOf(statement, 'bad')).toEqual([]);
  });

  test('reads the same in UTF-16 and in lower case', async () => {
    const text = sampleText(name).replace(/^\ufeff/, '');
    for (const content of [Buffer.from(`\ufeff${text}`, 'utf16le'), text.toLowerCase()]) {
      expect((await read(content)).holdings.map(brief)).toEqual(held);
    }
  });
});

const heldIn = async (...lines) => (await read(lines.join('\n'))).holdings.map(brief);
const reasonsIn = async (...lines) =>
  (await read(lines.join('\n'))).leftOut.map(({ line, kind, reason }) => `${line} ${kind}: ${reason}`);

test('every line under a header is either booked or accounted for', async () => {
  const { holdings, leftOut } = await read(sampleText('fidelity'));
  expect([...holdings, ...leftOut].map(({ line }) => line).sort((a, b) => a - b)).toEqual([
    2, 3, 4, 5, 6, 7, 8, 10, 12,
  ]);
});

test('a list needs no header: either order, and spaces will do', async () => {
  const lines = ['OAK   271217C00055000 -3', '1 SPXW271231P06000000', 'OAK 1200'];
  expect(await heldIn(...lines)).toEqual([CALLS, indexPuts(1), '1200 OAK']);
  expect(await heldIn('OAK271217C00055000\t(3)', '1200\tOAK')).toEqual([CALLS, '1200 OAK']);
  expect(await reasonsIn('OAK271217C00055000', 'OAK271217C00055000,1,000', 'OAK   271217')).toEqual([
    expect.stringMatching(/^2 bad/),
    expect.stringMatching(/^3 bad/),
    '1 bad: Quantity is missing.',
  ]);
});

test('a short is known by its sign, by a column that says so, or by its value', async () => {
  for (const heading of ['Side', 'Position', 'Type']) {
    expect(await heldIn(`Symbol,Qty,${heading}`, 'OAK,5,Short', 'ELM,-6,Short', 'FIR,7,Long')).toEqual([
      '-5 OAK',
      '-6 ELM',
      '7 FIR',
    ]);
  }
  expect((await read(sampleText('schwab-2025'))).holdings[2].notes).toEqual([expect.stringMatching(/Taken as short/)]);
  expect(await reasonsIn('Symbol,Qty,Side', 'OAK,-5,Long')).toEqual([expect.stringMatching(/2 bad: Side is "Long"/)]);
});

test('a row that is damaged or contradicts itself is listed, and never booked as something else', async () => {
  const rows = [
    ['OAK   271217C00055000,OPT,1,50,C', /Strike is "50"/],
    ['OAK   271217C00055000,OPT,1,55,P', /Right is "P"/],
    ['OAK,OPT,1,,', /Symbol is "OAK"/],
    ['OAK   270230C00055000,,1,,', /Symbol is/],
    ['OAK   271217C00055000,OPT,1.5,,', /whole contracts/],
    ['OAK,STK,ten,,', /Quantity is "ten"/],
    ['OAK,STK,5%,,', /Quantity is "5%"/],
    ['OAK,STK,1,000,,,x', /cells under 5 headings/],
    ['OAK,STK,5e12,,', /trillion/],
  ];
  const statement = await read(['Symbol,Type,Quantity,Strike,Put/Call', ...rows.map(([row]) => row)].join('\n'));
  expect(statement.holdings).toEqual([]);
  expect(statement.leftOut).toMatchObject(
    rows.map(([, reason], i) => ({ line: i + 2, kind: 'bad', reason: expect.stringMatching(reason) })),
  );
});

test('a holding in a cash account that lacks its quantity is a bad row, not cash', async () => {
  expect(linesOf(await read(sampleText('fidelity').replace('1200.125', '')), 'bad')).toEqual([3]);
});

test('a note typed beside an account’s name does not merge it with the account above', async () => {
  const { accounts } = await read(sampleText('schwab-2020').replace('XXXX-0222"', 'XXXX-0222",check this'));
  expect(accounts).toHaveLength(2);
});

test('an option may be spelt out in columns, and an ambiguous expiry is asked about', async () => {
  const text = 'Underlying;Expiry;Strike;Right;Qty;Style\nOAK;02/04/2027;32,5;Put;2;European';
  expect((await read(text)).question.option).toBe('dateOrder');
  expect((await read(text, { dateOrder: 'dmy' })).holdings.map(brief)).toEqual([
    '2 OAK 2027-04-02 32.5 put european 100',
  ]);
});

test('index options are European but for OEX, and those that a spot cannot value are left out', async () => {
  const list = (...roots) => roots.map((root) => `${root}271231C00050000,1`);
  const { holdings } = await read(list('NDXP', 'XSP', 'OEX', 'XEO', 'SPY', 'DAX').join('\n'));
  expect(holdings.map(({ terms }) => `${terms.legs[0].name} ${terms.exercise}`)).toEqual([
    ...['NDX european', 'XSP european', 'OEX american', 'OEX european', 'SPY american', 'DAX american'],
  ]);
  expect(linesOf(await read(list('VIX', 'VIXW', '2SPX').join('\n')), 'unsupported')).toEqual([1, 2, 3]);
});

test('a multiplier that the row’s value belies is pointed out', async () => {
  const { holdings } = await read(
    'Symbol,Qty,Price,Value\nOAK271217C00055000,2,1.50,30.00\nOAK271217C00060000,2,1.50,310.00',
  );
  expect(holdings.map(({ notes }) => notes)).toEqual([[expect.stringMatching(/imply 10\./)], []]);
});

test('lots count only where they have no summary, and a daily report only for its last day', async () => {
  const header = 'Symbol,Quantity,LevelOfDetail,ReportDate';
  const rows = [
    'OAK,9,SUMMARY,20270104',
    'OAK,5,SUMMARY,20270105',
    'OAK,5,LOT,20270105',
    'ELM,2,LOT,20270105',
    'ELM,3,LOT,20270105',
  ];
  expect(await heldIn(header, ...rows)).toEqual(['5 OAK', '2 ELM', '3 ELM']);
});

test('in a position statement, no row takes the ticker of a group that is not its own', async () => {
  const header = 'Instrument,Qty,Days,Mark';
  const collapsed = [header, 'OAK,,,', 'ELM,+50,,21.00'];
  expect(await heldIn(...collapsed)).toEqual(['50 ELM']);
  expect(await reasonsIn(...collapsed)).toEqual([expect.stringMatching(/^2 bad: .*expand/)]);
  const option = '100 17 DEC 27 55 CALL,-3,353,1.50';
  expect(await heldIn(header, 'OAK,,,', option, 'Some unknown group,,,', option, '/ES,,,', option)).toEqual([CALLS]);
});

test('trades, histories and statements without positions are refused for what they are', async () => {
  await expect(read('Date,Action,Symbol,Quantity\n2027-01-04,Sell,OAK,5')).rejects.toThrow(/lists trades from line 1/);
  await expect(read('My book\nSymbol,Held\nOAK,5')).rejects.toThrow(/line 2 has .* none such as Quantity/);
  await expect(read('date,OAK\n2027-01-04,50.1\n2027-01-05,50.3')).rejects.toThrow(/not a list of positions/);
  const trades = sampleText('ib-activity').replace(/^Open Positions.*\n/gm, '');
  await expect(read(trades)).rejects.toThrow(/without an Open Positions section/);
  await expect(read(`Symbol,Qty\n${'OAK,1\n'.repeat(20_001)}`)).rejects.toThrow(/limit is 20000/);
});
