import { expect, test } from 'vitest';
import { speller, underlyingOf } from '../../../../src-main/features/market/symbols/names.ts';
import { parseOcc } from '../../../../src-main/features/market/symbols/occ.ts';
import { parseContract } from '../../../../src-main/features/imports/symbols.ts';

test.each([
  ['XYZ   271217C00055000', 'XYZ', '2027-12-17', 'call', 55],
  ['xyz271217p00000500', 'XYZ', '2027-12-17', 'put', 0.5],
  ['AMD1221118P00055500', 'AMD1', '2022-11-18', 'put', 55.5],
  ['AMD221118P00055500', 'AMD', '2022-11-18', 'put', 55.5],
  ['SPX   220319P04025000', 'SPX', '2022-03-18', 'put', 4025],
])('%s is read from the right, and a Saturday is its Friday', (text, root, expiry, right, strike) => {
  expect(parseOcc(text)).toEqual({ root, expiry, right, strike });
});

test.each(['XYZ', 'XYZ270230C00055000', 'XYZ271217X00055000', '271217C00055000', 'XYZ271217C00000000'])(
  '%s is no OCC symbol',
  (text) => expect(parseOcc(text)).toBeUndefined(),
);

test.each([
  '-XYZ270402P32.5',
  '.XYZ270402P32.5',
  'XYZ 02APR27 32.5 P',
  'XYZ 04/02/2027 32.50 P',
  'XYZ APR 02 2027 $32.5 PUT',
  "XYZ Apr02'27 32.5 PUT",
  'XYZ 2 APR 27 32.5 PUT',
])('%s is the put of 2 April', (text) => {
  expect(parseContract(text)).toEqual({ root: 'XYZ', expiry: '2027-04-02', right: 'put', strike: 32.5 });
});

test('a symbol that has lost a digit of its strike, or has no day, is not guessed at', () => {
  for (const text of ['XYZ   271217C0005500', 'XYZ271217C000550000', 'SPX APR2022 4100 P']) {
    expect(parseContract(text), text).toBeUndefined();
  }
});

test('share classes and index roots come to one name, spelt as the calibration spells it', () => {
  expect(['BRK B', 'BRK/B', 'BRKB', 'brk-b'].map(underlyingOf)).toEqual(Array(4).fill('BRK.B'));
  expect(['SPXW', '$SPX.X', 'NDXP', 'XEO', 'SNOW'].map(underlyingOf)).toEqual(['SPX', 'SPX', 'NDX', 'OEX', 'SNOW']);
  const spell = speller(['BRK-B', '^GSPC', 'T.V', 'oak']);
  expect(['BRK.B', 'SPX', 'TV', 'OAK'].map(spell)).toEqual(['BRK-B', '^GSPC', 'TV', 'oak']);
});
