/** Writes a run's figures into the page on performance and the README, each block between its own pair of comments. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { init } from 'echarts';
import { markdown } from './report.ts';
import type { Chart, Findings } from './section.ts';

const ROOT = join(import.meta.dirname, '../..');
const PICTURE = { width: 560, height: 320 };

export function replaceBlock(name: string, text: string, file = 'docs/performance.md'): void {
  const page = readFileSync(join(ROOT, file), 'utf8');
  const [opening, closing] = [`<!-- bench ${name} -->`, `<!-- end ${name} -->`];
  const [from, to] = [page.indexOf(opening), page.indexOf(closing)];
  if (from < 0 || to < from) throw new Error(`${file} has no "${opening}" followed by "${closing}"`);
  writeFileSync(join(ROOT, file), `${page.slice(0, from)}${opening}\n\n${text}\n\n${page.slice(to)}`);
}

function draw({ xTitle, yTitle, lines }: Chart): string {
  const axis = (name: string, nameGap: number): object => ({ type: 'log', name, nameLocation: 'middle', nameGap });
  const picture = init(null, null, { renderer: 'svg', ssr: true, ...PICTURE });
  picture.setOption({
    animation: false,
    backgroundColor: 'white',
    legend: { top: 8 },
    grid: { left: 70, right: 30, top: 44, bottom: 50 },
    xAxis: axis(xTitle, 28),
    yAxis: axis(yTitle, 50),
    series: lines.map(({ name, points }) => ({ type: 'line', name, data: points, symbolSize: 7 })),
  });
  const svg = picture.renderToSVGString();
  picture.dispose();
  return svg;
}

export function writeFindings(name: string, findings: Findings): void {
  const { chart, headline } = findings;
  const blocks = [markdown(findings, 'manual')];
  if (chart) {
    writeFileSync(join(ROOT, `docs/images/${chart.name}.svg`), draw(chart));
    blocks.push(`![${chart.yTitle} against ${chart.xTitle}](images/${chart.name}.svg)`);
  }
  replaceBlock(name, blocks.join('\n\n'));
  if (headline) replaceBlock(name, headline, 'README.md');
}
