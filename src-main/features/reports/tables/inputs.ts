/** The calibration's figures for the names that the report values. */
import type { IsoDate } from '../../../common/dates.ts';
import { alphabetically, nameKey } from '../../../common/names.ts';
import type { Market, MarketAsset, TermStructure } from '../../market/calibrations/api.ts';
import { NamedMarket } from '../../market/calibrations/named-market.ts';
import type { ReportData } from '../gather.ts';
import { valueText } from '../print.ts';
import { inSentences, table, textColumn, type Column, type Table } from '../table.ts';
import { valuedRows } from './measures.ts';
import { matrixTable, pairedNames } from './underlyings.ts';

const flatOrCurve = (structure: TermStructure) => (typeof structure === 'number' ? structure : 'curve');

function modelText({ model }: MarketAsset, { variance }: Market): string {
  const figures = (named: Record<string, number>) =>
    Object.entries(named)
      .map(([name, value]) => `${name} ${valueText(value, 'plain')}`)
      .join(', ');
  if (model?.kind === 'cev') return `CEV: ${figures({ beta: model.beta, pivot: model.pivot })}`;
  if (model?.kind === 'localVol') {
    return `Local volatility: ${model.times.length} times × ${model.spots.length} spots, from ${model.origin}`;
  }
  if (!model || !variance) return 'Lognormal';
  const { mean, speed, volOfVol } = variance;
  return `Stochastic variance: ${figures({ mean, speed, 'vol of vol': volOfVol, correlation: model.correlation })}`;
}

function assetsTable(market: Market, currency: string): Table {
  const heading = {
    key: 'inputs',
    title: 'Inputs',
    explanation: 'The calibration before any shock. Rates, yields and volatilities are for a year.',
  };
  const yearly = (key: string, label: string, read: (asset: MarketAsset) => TermStructure): Column<MarketAsset> => {
    return { key, label, format: 'percent', value: (asset) => flatOrCurve(read(asset)) };
  };
  return table(heading, market.assets, [
    textColumn('name', 'Name', ({ name }) => name),
    { key: 'spot', label: 'Spot', unit: currency, format: 2, value: ({ spot }) => spot },
    yearly('vol', 'Volatility', ({ vol }) => vol),
    yearly('yield', 'Yield', (asset) => asset.yield),
    yearly('rate', 'Rate', () => market.rate),
    inSentences(textColumn('model', 'Model', (asset) => modelText(asset, market))),
  ]);
}

interface Dated {
  name: string | null;
  date: IsoDate;
  figure: 'rate' | 'vol' | 'yield' | 'dividend';
  value: number;
}

function datedTable({ rate, assets }: Market, valuationDate: IsoDate, currency: string): Table {
  const heading = {
    key: 'dated_inputs',
    title: 'Curves and dividends',
    explanation: 'A curve’s figure holds until its date, and the last also beyond. A dividend goes ex on its date.',
    empty: 'There is no curve, and no cash dividend to come.',
  };
  const points = (name: string | null, figure: Dated['figure'], curve: TermStructure): Dated[] =>
    typeof curve === 'number' ? [] : curve.map(({ until, value }) => ({ name, date: until, figure, value }));
  const dividends = ({ name, dividends: all }: MarketAsset): Dated[] =>
    all
      .filter(({ exDate }) => exDate > valuationDate)
      .map(({ exDate, amount }) => ({ name, date: exDate, figure: 'dividend', value: amount }));
  const rows = [
    ...points(null, 'rate', rate),
    ...assets.flatMap((asset) => [
      ...points(asset.name, 'vol', asset.vol),
      ...points(asset.name, 'yield', asset.yield),
      ...dividends(asset),
    ]),
  ];
  const column = (key: Dated['figure'], label: string): Column<Dated> => {
    return { key, label, format: 'percent', value: ({ figure, value }) => (figure === key ? value : null) };
  };
  return table(heading, rows, [
    textColumn('name', 'Name', ({ name }) => name),
    { key: 'date', label: 'Date', format: 'date', value: ({ date }) => date },
    column('rate', 'Rate'),
    column('vol', 'Volatility'),
    column('yield', 'Yield'),
    { ...column('dividend', 'Dividend'), unit: currency, format: 4 },
  ]);
}

export function inputTables({ inputs, comparison: { books } }: ReportData, currency: string): Table[] {
  const known = new NamedMarket(inputs.calibration.market);
  const legs = books
    .flatMap(valuedRows)
    .flatMap(({ position: { terms } }): { name: string }[] => (terms.kind === 'option' ? terms.legs : [terms]));
  const names = new Map(legs.map(({ name }) => [nameKey(name), name]));
  const held = known.select([...names.values()].sort(alphabetically));
  const paired = pairedNames(books);
  const correlations = {
    key: 'correlations',
    title: 'Correlations',
    explanation: 'Between the names that share an option.',
  };
  return [
    assetsTable(held, currency),
    datedTable(held, inputs.valuationDate, currency),
    matrixTable(correlations, { key: 'correlation', format: 2 }, paired, known.select(paired).correlation),
  ];
}
