/** Made-up option chains, priced by the engine and written in the vendors' layouts. */
import { value } from '../../src-engine/index.ts';
import { addDays } from '../../src-main/common/dates.ts';

export function enginePrice({ right, strike, expiry }, market, exercise = 'american', accuracy = 'standard') {
  const contract = { payoff: 'basket', right, strike, weights: [1], expiry, exercise };
  return value({ contract, market, accuracy }).price;
}

/** The implied volatility of the chains below: 30% at the spot, falling with the strike. */
export const smileVol = (moneyness) => 0.3 - 0.25 * Math.log(moneyness) + 0.4 * Math.log(moneyness) ** 2;

function quotesOf({ root, date, spot, rate, dividendYield, days, exercise }) {
  const step = Number((spot / 40).toPrecision(2));
  const strikes = Array.from({ length: 13 }, (_, k) => Number((step * (Math.round(spot / step) + k - 6)).toFixed(3)));
  return days.flatMap((count) =>
    strikes.map((strike) => {
      const expiry = addDays(date, count);
      const market = { rate, assets: [{ spot, yield: dividendYield, vol: smileVol(strike / spot) }] };
      const [call, put] = ['call', 'put'].map((right) => {
        const price = enginePrice({ right, strike, expiry: count / 365 }, market, exercise, 'fast');
        const digits = String(Math.round(strike * 1000)).padStart(8, '0');
        const symbol = `${root}${expiry.slice(2).replaceAll('-', '')}${right[0].toUpperCase()}${digits}`;
        return { symbol, strike, bid: Math.max(price - 0.01, 0).toFixed(2), ask: (price + 0.01).toFixed(2) };
      });
      return { expiry, strike, call, put };
    }),
  );
}

function cboe(rows, { date, spot, statedSpot = spot, time = '4:15 PM EDT' }) {
  const day = new Date(date).toLocaleDateString('en-US', { dateStyle: 'long', timeZone: 'UTC' });
  const headings = 'Last Sale,Net,Bid,Ask,Volume,IV,Delta,Gamma,Open Interest';
  const side = ({ symbol, bid, ask }) => `${symbol},0,0,${bid},${ask},12,0,0,0,340`;
  return [
    '',
    `Made-up Corporation,Last: ${statedSpot},Change:  0.5`,
    `"Date: ${day} at ${time}",Bid: ${statedSpot},Ask: ${statedSpot},Size: 1*1,"Volume: 1,000"`,
    `Expiration Date,Calls,${headings},Strike,Puts,${headings}`,
    ...rows.map(({ expiry, strike, call, put }) => {
      return `${new Date(`${expiry}T12:00`).toDateString()},${side(call)},${strike.toFixed(2)},${side(put)}`;
    }),
  ];
}

const contracts = (rows, rights) => rights.flatMap((right) => rows.map((row) => row[right]));

function yfinance(rows, { date, rights }) {
  return [
    'contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,change,percentChange,volume,openInterest,impliedVolatility,inTheMoney,contractSize,currency',
    ...contracts(rows, rights).map(({ symbol, strike, bid, ask }) => {
      return `${symbol},${date} 19:59:00+00:00,${strike},1.0,${bid},${ask},0.0,0.0,12.0,340,0.5,False,REGULAR,USD`;
    }),
  ];
}

function yahoo(rows, { date, rights }) {
  return [
    ',Contract Name,Last Trade Date,Strike,Last Price,Bid,Ask,Change,% Change,Volume,Open Interest,Implied Volatility',
    ...contracts(rows, rights).map(({ symbol, strike, bid, ask }, i) => {
      return `${i},${symbol},${date} 3:59PM EDT,${strike},1.0,${bid},${ask},0.0,-,-,340,50.00`;
    }),
  ];
}

/**
 * CSV text in the layout `cboe`, `yfinance` or `yahoo`; the last two hold only the `rights` asked for. As it stands it
 * calibrates without a question: the forwards of its short expiries give the rate.
 */
export function syntheticChain({ name = 'XYZ', layout = 'cboe', ...changes } = {}) {
  const usual = { date: '2025-06-30', spot: 100, rate: 0.04, dividendYield: 0, days: [11, 25, 39] };
  const terms = { ...usual, root: name, exercise: 'american', rights: ['call', 'put'], ...changes };
  return `${{ cboe, yfinance, yahoo }[layout](quotesOf(terms), terms).join('\n')}\n`;
}
