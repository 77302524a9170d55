/**
 * An Activity Statement in another language keeps `Header`, `Data` and `DataDiscriminator` in English. Its sections are
 * told by their shape, and its headings and asset categories by these words.
 */

/** Each English heading, and how its translations begin. */
const HEADINGS: [string, RegExp][] = [
  ['Currency', /^(währung|devise|divisa|moneda|moeda|valuta|货币|貨幣|通貨|валюта)$/i],
  ['Symbol', /^(symbole|s[ií]mbolo|symbool|代码|代碼|代號|シンボル|銘柄|символ)$/i],
  ['Quantity', /^(menge|anzahl|quantit[éà]|cantidad|quantidade|hoeveelheid|aantal|数量|數量|количество)$/i],
  ['Multiplier', /^(m[ou]lt|vermenigv|множ)|乘数|乘數|乗数/i],
  [
    'Close Price',
    /^(schlusskurs|cours de clôt|precio de cier|preço (de )?f|prezzo di chius|slotkoers|收[盘盤][价價]|終値|цена закр)/i,
  ],
  ['Value', /^(wert|valeur|valore?|waarde|价值|價值|価額|стоимость)$/i],
  ['Account', /^(konto|compte|cuenta|cont[ao]|rekening|账户|帐户|賬戶|帳戶|口座|アカウント|сч[её]т)$/i],
  ['Description', /^(beschreibung|descripción|descrição|descrizione|omschrijving|描述|詳細|описание)$/i],
  ['Underlying', /^(basiswert|sous-jacent|sub[yj]acente|sottostante|onderliggend|底层|底層|原資産|базовый актив)/i],
];
const SUMMARY =
  /^(summary|zusammenfassung|übersicht|résumé|resumen|resumo|riepilogo|overzicht|汇总|匯總|概要|сводка)$/i;
const TOTAL = /^((sub)?total|gesamt|totaal|totale|总数|合计|合計|всего|итого)/i;
const SHARES = /^(stocks|aktien|actions|acciones|ações|azioni|aandelen|股票|株式|акции)$/i;
const OPTIONS = /op[tcz]i[oó]n|opç|optie|期权|期權|オプション|опцион/i;
const ON_SHARES = /equity|aktien|\bactions|acciones|ações|\bazion|aandel|股票|株|акци/i;
const FUTURES = /futur|termin|à terme|期货|期貨|先物|фьючерс/i;

export const englishHeading = (heading: string): string =>
  HEADINGS.find(([, pattern]) => pattern.test(heading))?.[0] ?? heading;

export const isSummary = (discriminator: string): boolean => SUMMARY.test(discriminator);

export const isTotalWord = (discriminator: string): boolean => TOTAL.test(discriminator);

/** Undefined for any other category, which must not pass for shares. */
export function englishCategory(category: string): string | undefined {
  if (FUTURES.test(category)) return 'Futures';
  if (SHARES.test(category)) return 'Stocks';
  return OPTIONS.test(category) && ON_SHARES.test(category) ? 'Equity and Index Options' : undefined;
}
