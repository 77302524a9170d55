/** The headings that vendors give a history's columns, as `words`, in the languages they publish in. */

const anyOf = (...headings: string[]): RegExp => new RegExp(`^(${headings.join('|')})$`);

/** The likelier to hold an asset's short name first. */
export const NAME_HEADINGS = [
  anyOf('tickers?', 'symbols?', 'ticker symbol', 'tic', 'ric'),
  anyOf('name', 'stock', 'security', 'asset', 'instrument', 'underlying', 'company', 'isin'),
];

export const CLOSE = anyOf(
  '(\\d )?clos(e|ed|ing)( last| price)?',
  '(px )?last( ?price)?|latest',
  'price',
  'schluss(kurs)?|zuletzt',
  'cl[ôo]ture|dernier',
  'cierre|[úu]ltimo|chiusura|fechamento|slot(koers)?|zamkni[ęe]cie',
  '終値|收盘价?|цена|закрытие',
);

export const ADJUSTED = anyOf('(\\d )?adj(usted)? ?close( price)?', 'close adj(usted)?', 'adjusted', '調整後終値');

export const OPEN = anyOf('(px )?open(ing)?( price)?', 'erster|eröffn(ung)?|ouv(erture)?|apertura|abertura|otwarcie');
export const HIGH = anyOf('(px )?high( price)?', 'hoch|plus haut|m[áa]xim[oa]|massimo|najwy[żz]szy');
export const LOW = anyOf('(px )?low( price)?', 'tief|plus bas|m[íi]nim[oa]|najni[żz]szy');
export const OTHER_FIELD = anyOf('vol|volumen?|wolumen|stuecke|bid|ask|change|dividends|stock splits');
