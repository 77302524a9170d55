import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { brief, linesOf, read, samplePath, sampleText } from './support.ts';

const CALLS = '-3 OAK 2027-12-17 55 call american 100';
const FLEX = readFileSync(samplePath('ib-flex').replace(/csv$/, 'xml'), 'utf8');

const readLines = (...lines) => read(lines.join('\n'));
const outcomeOf = (statement) => ({
  held: statement.holdings.map(brief),
  accounts: statement.accounts,
  unsupported: linesOf(statement, 'unsupported'),
  bad: linesOf(statement, 'bad'),
});
const whole = (held, accounts = [], unsupported = []) => ({ held, accounts, unsupported, bad: [] });

test.each([
  ['tos-forex-footer', ['300 OAK', CALLS], ['000000001']],
  [
    'tos-month-only',
    ['300 OAK', '-3 OAK 2015-03-20 55 call american 100', '2 OAK 2015-03-06 50 put american 100'],
    ['000000001'],
  ],
  ['etrade-lots', ['300 OAK'], []],
  ['ib-german', ['300 OAK', CALLS], ['U0000002']],
  ['fidelity-statement', ['300 OAK', '2 OAK 2027-12-17 45 put american 100'], ['X00000001']],
  ['ib-london-ticker', ['2000 OK.', '-2 OK. 2027-12-17 4.8 call american 1000'], []],
  ['label-two-lines', ['2 OAK 2027-12-17 45 put american 100', '300 OAK'], []],
])('%s is read whole', async (name, held, accounts) => {
  expect(outcomeOf(await read(sampleText(name)))).toEqual(whole(held, accounts));
});

test('a label of two lines becomes one, in a list and in the template', async () => {
  for (const text of [
    sampleText('label-two-lines'),
    'Kind,Name,Quantity,Label\nshares,OAK,1,"Hedge\r\nfor the year"',
  ]) {
    expect((await read(text)).holdings[0].terms.label).toBe('Hedge for the year');
  }
});

test('deposits, bills, totals and small print are not bad rows', async () => {
  const statement = await readLines(
    'Symbol,Description,Last Price $,Quantity,Value $',
    "OAK Dec 17 '27 $55 Call,,1.20,-3,-360",
    '  03/02/2026,,1.20,-3,-360',
    'ELM BANK CD 3.85% 08/24/2027,,99.99,10000,9999',
    ',U S TREASURY BILL DUE 03/18/27,98.9,5000,4945',
    ',ELM POOLED FUND,20,5,100',
    'QXABQ,FDIC INSURED DEPOSIT AT ELM BANK,1,50,50',
    'CASH,,1.00,3421.77,3421.77',
    'Total Stocks,,,,14000',
    'Prices are delayed by 20 minutes, and are given, as they are, without warranty',
    'CASH,PATHWAY BANK,70,10,700',
  );
  expect(outcomeOf(statement)).toEqual(whole([CALLS, '10 CASH'], [], [4, 5, 6]));
});

test('a balance with a caption of one word is not a holding', async () => {
  const rows = ['OAK,,,"$6,000.00"', '100 17 DEC 27 55 CALL,-3,30,($360.00)', '', 'EQUITY,"$12,345.67"'];
  expect(outcomeOf(await readLines('Instrument,Qty,Days,Net Liq', ...rows))).toEqual(whole([CALLS], []));
});

test('an amount of money is never a quantity', async () => {
  const { held, bad } = outcomeOf(await readLines('Symbol,Quantity', 'OAK,300', 'EQUITY,$500.00'));
  expect([held, bad]).toEqual([['300 OAK'], [3]]);
});

test('a lot without a day is told by its position’s price', async () => {
  const rows = ['OAK,52,300', '  --,52,100', '  03/02/2026,52,150', '  --,52,50', '--,17,40'];
  const { held, bad } = outcomeOf(await readLines('Symbol,Last Price $,Quantity', ...rows));
  expect([held, bad]).toEqual([['300 OAK'], [6]]);
});

test('a sale is never booked as a long position', async () => {
  for (const heading of ['Transaction', 'Activity Type']) {
    await expect(readLines(`${heading},Qty,Symbol`, 'Sell,4,OAK')).rejects.toThrow(/lists trades from line 1/);
  }
  const { held } = outcomeOf(await readLines('Type,Qty,Symbol', 'Sell,4,OAK', 'Buy,2,ELM'));
  expect(held).toEqual(['-4 OAK', '2 ELM']);
});

test('a fund of bonds is shares, and a bond is not', async () => {
  const statement = await readLines(
    'Asset Class,Description,Ticker,Quantity',
    'Fixed Income & Cash,OAK TREASURY ETF,OAKT,30',
    'Bonds,ELM BOND INDEX FUND,ELMBX,20',
    'Bonds,FIR CORP,FIR,5000',
    'Bonds,FIR CAPITAL FUND 4.5% 2031,FIRC,5000',
  );
  expect(outcomeOf(statement)).toEqual(whole(['30 OAKT', '20 ELMBX'], [], [4, 5]));
});

test('a later list without symbols is reported as risk that the book lacks', async () => {
  const plan = ['Plan Name,Fund Name,Shares,Price,Total Value', 'ELM PLAN,Elm Stock Index Fund,2,50,100'];
  expect(outcomeOf(await readLines('Symbol,Shares', 'OAK,300', ...plan))).toEqual(whole(['300 OAK'], [], [4]));
});

test('a spread’s own row is not counted beside its legs, and is bad without them', async () => {
  const rows = ['OAK271217P100/110,1', 'OAK271217P100000,-1', 'OAK271217P110000,1', 'ELM271217P20/25,1'];
  const { held, bad } = outcomeOf(await readLines('Symbol,Quantity', ...rows));
  expect(held).toEqual(['-1 OAK 2027-12-17 100 put american 100', '1 OAK 2027-12-17 110 put american 100']);
  expect(bad).toEqual([5]);
});

test('a damaged holding is still a bad row', async () => {
  const rows = ['03/02/2026,5', 'Oak Corporation,5', 'OAK 17DEC 55 C,,x', ',5', 'OAK,5,OAK DEC 2027 55 CALL'];
  expect(linesOf(await readLines('Symbol,Quantity,Name', ...rows), 'bad')).toEqual([2, 3, 4, 5, 6]);
});

test('a month-only expiry follows its series, and must fit the days that the row gives', async () => {
  const rows = ['100 (Quarterlys) MAR5 15 50 PUT,+1,32', '100 (Weeklys) APR1 15 50 PUT,+1,36'];
  const wrong = ['100 APR 15 50 PUT,+1,22', '100 (Weeklys) APR 15 50 PUT,+1,43'];
  const statement = await readLines(sampleText('tos-month-only').trimEnd(), ...rows, ...wrong);
  expect(statement.holdings.slice(3).map(({ terms }) => terms.expiry)).toEqual(['2015-03-31', '2015-04-02']);
  expect(linesOf(statement, 'bad')).toEqual([11, 12]);
});

test('a Fidelity statement keeps its accounts apart, and its core account is cash', async () => {
  const statement = await readLines(
    'Account Type,Account,Beginning mkt Value,Ending mkt Value',
    'Individual,X00000001,15000,15820',
    sampleText('fidelity-statement').trimEnd(),
    ...['200000002', 'Options', '1234567AB,CALL (OAK) OAK CORP DEC 17 27 $55 (100 SHS),-3,1.20,unavailable,-360,450'],
    ...['200000002', 'Core Account', 'QXABQ,ELM BANK,5,1,5,5,not applicable', 'Subtotal of Core Account,,,,,5,,,,,'],
  );
  expect(statement.holdings.map(({ account }) => account)).toEqual(['X00000001', 'X00000001', '200000002']);
  expect(outcomeOf(statement)).toMatchObject({ held: expect.arrayContaining([CALLS]), unsupported: [], bad: [] });
});

describe('an activity statement', () => {
  const statementIn = (section, headings, [shares, options, futures, other]) =>
    readLines(
      `Tx,Header,DataDiscriminator,${headings}`,
      `Tx,Data,Order,${shares},USD,ELM,5,1`,
      `${section},Header,DataDiscriminator,${headings}`,
      `${section},Data,Summary,${shares},USD,OAK,300,1`,
      `${section},Data,Lot,${shares},USD,OAK,300,1`,
      `${section},Data,Summary,${options},USD,OAK 17DEC27 55 C,-3,100`,
      `${section},Data,Summary,${futures},USD,XY 17DEC27 70 P,1,1000`,
      `${section},Data,Summary,${other},USD,ELM,10,1`,
      `${section},Total,,${shares},USD,,,`,
    );

  test.each([
    [
      'Positions ouvertes',
      "Catégorie d'actifs,Devise,Symbole,Quantité,Mult",
      'Actions,Options sur actions et indices,Options sur contrats à terme,CFD',
    ],
    [
      'Posiciones abiertas',
      'Categoría de activo,Divisa,Símbolo,Cantidad,Mult.',
      'Acciones,Opciones sobre acciones e índices,Opciones sobre futuros,Bonos',
    ],
    [
      'Posições abertas',
      'Categoria de ativos,Moeda,Símbolo,Quantidade,Mult.',
      'Ações,Opções de ações e índices,Opções de futuros,Títulos',
    ],
    [
      'Открытые позиции',
      'Класс актива,Валюта,Символ,Количество,Множ.',
      'Акции,Опционы на акции и индексы,Опционы на фьючерсы,Варранты',
    ],
    ['未平仓持仓', '资产分类,货币,代码,数量,合约乘数,代码', '股票,股票和指数期权,期货期权,债券'],
  ])('with %s books only its shares and their options', async (section, headings, categories) => {
    const statement = await statementIn(section, headings, categories.split(','));
    expect(outcomeOf(statement)).toEqual(whole(['300 OAK', CALLS], [], [7, 8]));
  });

  test('in a language that is not known is refused for that', async () => {
    await expect(statementIn('Avoimet', 'Luokka,Valuutta,Tunnus,Määrä,Kerroin', ['a', 'b', 'c', 'd'])).rejects.toThrow(
      /line 3: download the statement in English/,
    );
  });

  test('may have any exchange’s ticker for a stock', async () => {
    const { holdings } = await read(sampleText('ib-london-ticker').replace('OK.', 'OAKWORKS'));
    expect(brief(holdings[0])).toBe('2000 OAKWORKS');
  });
});

describe('a Flex report in XML', () => {
  test('is read in any Unicode, and on one line', async () => {
    for (const content of [FLEX, Buffer.from(`\ufeff${FLEX}`, 'utf16le')]) {
      expect(outcomeOf(await read(content))).toEqual(whole(['300 OAK', CALLS], ['U0000002'], [5]));
    }
    const oneLine = `\ufeff<?xml version="1.0"?>${FLEX.replaceAll('\n', '')}`;
    expect(outcomeOf(await read(oneLine))).toEqual(whole(['300 OAK', CALLS], ['U0000002'], [1]));
  });

  test('counts only an account’s last day, even if that holds nothing', async () => {
    const closed = '<FlexStatement accountId="U0000002" toDate="20261221"><OpenPositions/></FlexStatement>';
    const statement = await read(FLEX.replace('</FlexStatements>', `${closed}$&`));
    expect(outcomeOf(statement)).toEqual(whole([], ['U0000002']));
  });

  test.each([
    [FLEX.slice(0, FLEX.indexOf('<OpenPosition currency="USD" assetCategory="OPT"')), /cut short at line 3/],
    [FLEX.replace('"300"', '300'), /not valid XML at line 3: Unquoted attribute value\.$/],
    [FLEX.replaceAll('OpenPosition', 'Trade'), /without Open Positions/],
    ['<FlexStatementResponse><ErrorMessage>Expired</ErrorMessage></FlexStatementResponse>', /error .*Expired/],
    ['<!DOCTYPE html><html><br></html>', /not a Flex report/],
  ])('is refused for the true reason (%#)', (text, reason) => expect(read(text)).rejects.toThrow(reason));
});
