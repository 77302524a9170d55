/** A PDF of more rows and names than a page holds. */
import { expect, test } from 'vitest';
import { readPdf } from '../../../support/reports.ts';
import { openTestService, option } from '../../../support/service.ts';
import { shares, sourceFor } from '../risk/scenarios/support.ts';

test('no row or pair is lost, headings repeat, and the long table comes last', async () => {
  const names = Array.from({ length: 24 }, (_, i) => `N${i + 10}`);
  const pair = (i, j) => (i === j ? 1 : 0.1 + (i + j) / 500);
  const market = {
    assets: names.map((name) => ({ name, spot: 100, yield: 0, vol: 0.2, dividends: [] })),
    correlation: names.map((_, i) => names.map((_, j) => pair(i, j))),
  };
  const weights = Object.fromEntries(names.map((name) => [name, 1 / names.length]));
  const holdings = Array.from({ length: 120 }, (_, i) => ({ ...shares(names[i % 24], 1e9 + i), label: `Lot ${i}.` }));
  const positions = [option({ weights, exercise: 'european', accuracy: 'fast', quantity: 1e9 }), ...holdings];
  const service = openTestService();
  try {
    const source = await sourceFor(service, positions, [], market);
    const { base64 } = await service.call('reports.export', { source, format: 'pdf' });
    const pages = await readPdf(Buffer.from(base64, 'base64'));

    const withLots = pages.filter((page) => page.includes('Lot '));
    expect(withLots.length).toBeGreaterThan(2);
    expect(withLots).toEqual(pages.slice(-withLots.length));
    for (const page of withLots) expect(page).toMatch(/Positions Id Position .* Method/);
    expect(withLots.join().match(/Lot \d+\./g)).toEqual(holdings.map(({ label }) => label));

    const { sections } = await service.call('reports.preview', { source });
    const [gamma] = sections.find(({ title }) => title === 'Pairs').tables;
    const printed = pages.filter((page) => page.includes('Cross-gamma, part')).join(' ');
    const figures = gamma.rows.flatMap((cells) => cells.slice(1).filter(({ text }) => text !== ''));
    expect(figures).toHaveLength((24 * 25) / 2);
    expect(figures.filter(({ text }) => !printed.includes(` ${text} `))).toEqual([]);
  } finally {
    await service.close();
  }
});
