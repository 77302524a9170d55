/** The benchmark's command line. docs/performance.md gives the figures and how each is measured. */
import { cpSync, mkdtempSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Argument, Command } from 'commander';
import { fail, outFolder } from '../../bin/runtime.cjs';
import { build, linkDependencies } from '../../scripts/build.cjs';
import { accuracy } from './accuracy.ts';
import { app } from './app.ts';
import { baskets } from './baskets.ts';
import { book } from './book.ts';
import { curves } from './curves.ts';
import { dividends } from './dividends.ts';
import { replaceBlock, writeFindings } from './manual.ts';
import { openQuantLib } from './quantlib.ts';
import { real } from './real.ts';
import { duration, figure, markdown, verdict } from './report.ts';
import { sameJobs } from './same-jobs.ts';
import type { Bench, Section } from './section.ts';
import { stopwatch } from './timing.ts';
import { vanilla } from './vanilla.ts';
import { measureYardstick } from './yardstick.ts';

const SECTIONS: Section[] = [baskets, real, curves, sameJobs, vanilla, dividends, book, app, accuracy];

interface Options {
  cpu?: true;
  write?: true;
}

/** The run has its own copy of the build, which no later build can change under it. */
function copyBuild(sections: Section[], folder: string): void {
  const targets = sections.some(({ needsScreens }) => needsScreens) ? ['main', 'renderer'] : ['main'];
  build(targets);
  for (const target of targets) cpSync(join(outFolder, target), join(folder, target), { recursive: true });
  linkDependencies(folder);
}

function conditions({ quantLib }: Bench, { cpu }: Options): string {
  const hardware = `${availableParallelism()} cores of ${cpus()[0].model.trim()} with ${figure(totalmem() / 2 ** 30, 2)} GiB`;
  return `${hardware}, ${type()}, Node ${process.versions.node}, QuantLib ${quantLib.version}; ${cpu ? 'processor' : 'wall-clock'} time.`;
}

async function runIn(folder: string, sections: Section[], options: Options): Promise<void> {
  const quantLib = openQuantLib();
  copyBuild(sections, folder);
  const ms: Bench['ms'] = ({ cpuMs, wallMs }) => (options.cpu ? cpuMs : wallMs);
  const yardstick = measureYardstick({ quantLib, ms });
  const bench: Bench = {
    engine: (await import(pathToFileURL(join(folder, 'main/engine.js')).href)) as Bench['engine'],
    quantLib,
    buildFolder: folder,
    temporaryFolder: () => mkdtempSync(join(folder, 'scratch-')),
    ms,
    yardstick: () => Promise.resolve(yardstick.ms),
  };
  const heading = conditions(bench, options);
  console.log(`${heading}\nY is ${duration(yardstick.ms)}, with an error of ${figure(yardstick.error, 2)}.`);
  if (options.write) replaceBlock('conditions', heading);
  const verdicts: string[] = [];
  for (const section of sections) {
    const elapsed = stopwatch();
    const findings = await section.run(bench);
    console.log(`\n## ${section.title}\n\n${markdown(findings, 'console')}`);
    console.error(`(${section.name} took ${duration(elapsed().wallMs)})`);
    if (options.write) writeFindings(section.name, findings);
    verdicts.push(...findings.rows.flatMap((row) => verdict(row) ?? []));
  }
  console.log(`\nTargets met: ${verdicts.filter((each) => each === 'met').length} of ${verdicts.length}.`);
}

await new Command('npm run bench --')
  .description('Times Frontfix and QuantLib side by side, and prints the tables as Markdown.')
  .addArgument(new Argument('[sections...]', 'all of them by default').choices(SECTIONS.map(({ name }) => name)))
  .option('--cpu', 'judge by processor time, for a machine that is busy with other work')
  .option('--write', 'also put the tables and charts into docs/performance.md and the README')
  .action(async (names: string[], options: Options) => {
    const folder = process.env.FRONTFIX_BENCH_FOLDER;
    if (!folder) throw new Error('start the benchmark with: npm run bench');
    const chosen = SECTIONS.filter(({ name }) => names.length === 0 || names.includes(name));
    await runIn(folder, chosen, options);
  })
  .parseAsync()
  .catch(fail);
