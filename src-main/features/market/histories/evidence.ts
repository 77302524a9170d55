/** Whether columns of dated figures are prices. Each function gives its objection, if there is one. */
import { quote } from '../../../../src-engine/index.ts';
import type { ReadOptions } from '../../../platform/tables/api.ts';
import type { DatedLayout } from '../../../platform/tables/dated-rows.ts';
import { words } from '../../../platform/tables/headings.ts';
import { parseNumber } from '../../../platform/tables/numbers.ts';
import type { Row } from '../../../platform/tables/table.ts';
import { isRateHeading } from '../rates/rate-series.ts';
import { areMonthsApart, areMonthStarts, readingsOf } from '../reading/periods.ts';

const SAMPLE_ROWS = 300;
/** Figures above this are not interest rates in percent. */
const HIGHEST_RATE = 25;
/** Volumes are whole numbers that change by more than this on a usual day. Prices hardly ever do. */
const COUNT = { move: 0.1, least: 1000 };
/** `AAA`, `BRK-B`, `^GSPC`, `0700.HK`, `EURUSD=X`, `NYSE:F`, `F US Equity`. */
const TICKER =
  /^(\p{L}+:)?[$^.]?(\p{L}{1,7}|\p{L}{3}\/\p{L}{3}|\d{4,6}|\p{L}{4}\d\d?)([-./=_ ]\p{L}{1,4}){0,2}( (equity|curncy))?$/iu;
/** A heading that says what is measured, and not of what. */
const MEASURE =
  /^((obs|observation|total|daily|log|trading|implied) )?(values?|volumes?|returns?|rates?|yields?|spread|change|amount|count|shares|balance|volatility|market cap|open interest|wert|valeur|valor)$/;
const RATE_WORD =
  /\b(rates?|yields?|spreads?|percent|pct|bps|libor|euribor|eonia|saron|swap|zins\w*|rendite|taux|tasa)\b/;
/** Yahoo's, Stooq's and others' symbols for yields. */
const YIELD_SYMBOL = /^\^?(irx|fvx|tnx|tyx)$|^\d+[a-z]{2,3}y[._]b|^[a-z]{2}\d+[ym]t?(=rr)?$|^usgg\d+/i;
/** FRED publishes every kind of series under one layout. These are indexes, exchange rates and commodities. */
const FRED_PRICES =
  /^(sp500|dj[a-z]{2}|nasdaq\w+|nikkei225|will\w+|dex[a-z]{4}|dtwex\w+|dcoil\w+|dhhngsp|gold[ap]mgbd\w+|cb[a-z]{3}usd)$/;
/** FRED's codes for much-used statistics, whatever layout they have been copied into. */
const STATISTIC_CODE =
  /^(cpi(auc|lfe)(sl|ns)|pcepi(lfe)?|ppiaco|gdp(c1|def|pot)|unrate|payems|indpro|houst|umcsent|w?m[12](sl|ns)|walcl|[ic]csa)$/;
/** Some of these are tickers too, so they count only where the dates are a month or more apart. */
const STATISTIC_WORD = /\b(cpi|hicp|ppi|pce|gdp|gnp|m[123]|inflation|(un)?employment|payrolls|population)\b/;
/** A share's usual month moves it by several percent, and an index of consumer prices' by a few tenths of one. */
const LEAST_MONTHLY_MOVE = 0.01;

export interface NamedColumn {
  name: string;
  column: number;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b).at(values.length >> 1) ?? NaN;

function figuresIn(rows: Row[], column: number): number[] {
  const texts = rows.map(({ cells }) => cells.at(column) ?? '').filter(Boolean);
  return texts.slice(-SAMPLE_ROWS).flatMap((text) => parseNumber(text, 'point') ?? parseNumber(text, 'comma') ?? []);
}

const usualMove = (figures: number[]): number =>
  median(figures.slice(1).map((figure, k) => Math.abs(Math.log(figure / figures[k])) || 0));

function areCounts(figures: number[]): boolean {
  return figures.every(Number.isInteger) && median(figures) > COUNT.least && usualMove(figures) > COUNT.move;
}

const isIdentifier = ([first, ...rest]: number[]): boolean =>
  Number.isInteger(first) && first > COUNT.least && rest.length > 1 && rest.every((figure) => figure === first);

const isLow = (figures: number[]): boolean => median(figures) < HIGHEST_RATE;

function namesRates(name: string): boolean {
  const text = words(name).replace(/\b(exchange|fx) rates?\b/, '');
  return name.includes('%') || RATE_WORD.test(text) || YIELD_SYMBOL.test(name) || isRateHeading(text);
}

/** Vendors publish yields under the headings of prices, so only the name tells them apart. */
export function objectionToCloses({ name, column }: NamedColumn, rows: Row[]): string | undefined {
  return namesRates(name) && isLow(figuresIn(rows, column)) ? `${quote(name)} may be an interest rate` : undefined;
}

/** FRED used to head its dates `DATE`. Others do too, but without its dot for no value or its periods' first days. */
function isFromFred({ header, rows, dateColumn }: DatedLayout, byPeriod: boolean): boolean {
  const heading = header.cells[dateColumn] ?? '';
  if (words(heading) === 'observation date') return true;
  return heading === 'DATE' && (byPeriod || rows.some(({ cells }) => cells.includes('.')));
}

/**
 * Where no heading says "Close", a column is prices if its heading is a name and its figures cannot be rates or counts.
 * Figures that could be rates need a ticker over them, or surer prices beside them.
 */
export function objectionToNames(
  columns: NamedColumn[],
  layout: DatedLayout,
  options: ReadOptions,
): string | undefined {
  const { rows, dateColumn } = layout;
  const dateTexts = rows.slice(-SAMPLE_ROWS).map(({ cells }) => cells.at(dateColumn) ?? '');
  const readings = readingsOf(dateTexts, options);
  const [byPeriod, isSparse] = [readings.some(areMonthStarts), readings.some(areMonthsApart)];
  const isFred = isFromFred(layout, byPeriod);
  const measured = columns.map((each) => ({ ...each, figures: figuresIn(rows, each.column) }));
  const hasPrices = measured.some(({ figures }) => !isLow(figures));
  const objections = measured.map(({ name, column, figures }) => {
    if (MEASURE.test(words(name))) return `${quote(name)} names no asset`;
    if (isIdentifier(figures)) return `${quote(name)} is one whole number throughout`;
    if (areCounts(figures)) return `${quote(name)} moves like a volume`;
    if (FRED_PRICES.test(words(name))) return undefined;
    if (isFred) return `${quote(name)} is not among FRED’s prices`;
    if (STATISTIC_CODE.test(words(name)) || (isSparse && STATISTIC_WORD.test(words(name)))) {
      return `${quote(name)} may be an economic statistic`;
    }
    if (byPeriod && usualMove(figures) < LEAST_MONTHLY_MOVE) {
      return `${quote(name)} is dated on the first of the month and hardly moves, like an economic statistic`;
    }
    const isUnnamed = !hasPrices && !TICKER.test(name);
    return isUnnamed
      ? `${quote(name)} is no ticker, and may be an interest rate`
      : objectionToCloses({ name, column }, rows);
  });
  return objections.find(Boolean);
}
