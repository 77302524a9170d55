/**
 * The audit of error estimates. docs/developer/audit.md gives the method, and docs/accuracy.md the figures;
 * `--help` lists every option.
 *
 *   npm run audit                                        everything; exits with 1 if the goal is missed
 *   npm run audit -- -m integral -f european-some -n 50  50 jobs of one family, for one method
 *   npm run audit -- -m obstacle --scale 0.2 --seed 7    a fifth of that method's jobs, drawn afresh
 *   npm run audit -- -m layer --only 1/vanilla/12        one job again, by the name in a line of failure
 *   npm run audit -- -m layer --only 1/vanilla/12 --json > job.json     the job itself, for `frontfix value`
 *   npm run audit -- --file job.json --effort 16         any jobs, against references with 16 times the work
 *
 * References are kept in the folder that --cache or FRONTFIX_AUDIT_CACHE names.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { Piscina } from 'piscina';
import { fail, root } from '../../bin/runtime.cjs';
import { ACCURACIES, parseJob } from '../../src-engine/index.ts';
import type { Outcome, Settings } from './check.ts';
import { FAMILIES, FAMILY_NAMES } from './draw/families.ts';
import { AUDITED, drawTask, planTasks, type Choice, type Task } from './plan.ts';
import { describe, isFailure, meetsGoal, table, TIMES } from './report.ts';

interface Options extends Choice, Settings {
  workers: number;
  only?: string[];
  file?: string;
  json?: true;
  verbose?: true;
  write?: true;
}

const PAGE = join(root, 'docs/accuracy.md');

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

function whole(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

function namedTask(id: string, { methods, accuracy }: Options): Task {
  const [, seed, name, index] = /^(\d+)\/(.+)\/(\d+)$/.exec(id) ?? [];
  const family = FAMILY_NAMES.find((own) => own === name);
  if (!family) throw new Error(`--only is "${id}": it must be seed/family/index, as in 1/vanilla/12`);
  return drawTask(Number(seed), family, Number(index), methods, accuracy);
}

/** A job that names a method is valued by that method alone. */
function tasksIn(file: string, options: Options): Task[] {
  return [JSON.parse(readFileSync(file, 'utf8')) as unknown].flat().map((input, index) => {
    const { name, contract, market, method, accuracy, seed } = parseJob(input);
    const runs = (method === 'auto' ? options.methods : [method]).map((own) => ({
      method: own,
      accuracy: options.accuracy ?? accuracy,
    }));
    return { id: name ?? `job ${index}`, family: 'given', option: { contract, market }, seed, runs };
  });
}

function writePage(text: string): void {
  const page = readFileSync(PAGE, 'utf8');
  const block = /(?<=<!-- audit -->)[^]*(?=<!-- end audit -->)/;
  if (!block.test(page)) throw new Error('docs/accuracy.md has no "<!-- audit -->" followed by "<!-- end audit -->"');
  writeFileSync(PAGE, page.replace(block, `\n\n${text}\n\n`));
}

async function run(options: Options): Promise<void> {
  const { only, file, cache, effort, workers, json, verbose } = options;
  const tasks = file ? tasksIn(file, options) : (only?.map((id) => namedTask(id, options)) ?? planTasks(options));
  const isChosen = Boolean(file ?? only);
  const print = json ? console.error : console.log;
  const pool = new Piscina({
    filename: new URL('check.ts', import.meta.url).href,
    minThreads: workers,
    maxThreads: workers,
  });
  let done = 0;
  const answers = await Promise.all(
    tasks.map(async (task) => {
      const own = (await pool.run({ task, settings: { cache, effort } })) as Outcome[];
      for (const outcome of own) if (verbose ?? (isChosen || isFailure(outcome))) print(describe(outcome));
      if (process.stderr.isTTY) process.stderr.write(`${++done} of ${tasks.length}\r`);
      return own;
    }),
  ).finally(() => pool.destroy());
  const outcomes = answers.flat();

  const byMethod = AUDITED.map((name): [string, Outcome[]] => [
    `\`${name}\``,
    outcomes.filter(({ method }) => method === name),
  ]);
  const times = workers === 1 ? TIMES : {};
  const byFamily = Object.entries(
    Object.groupBy(outcomes, ({ family, method }) => (verbose ? `${family} ${method}` : family)),
  );
  print(
    `\n${table(
      'Family',
      byFamily.map(([name, own = []]) => [name, own]),
      times,
    )}\n\n${table('Method', byMethod, times)}`,
  );
  if (json) console.log(JSON.stringify(outcomes.filter((own) => isChosen || isFailure(own)).map(({ job }) => job)));
  if (options.write)
    writePage(
      `${tasks.length.toLocaleString('en-US')} options, drawn with the seed ${options.seed}.\n\n${table('Method', byMethod)}`,
    );
  if (outcomes.length === 0) throw new Error('the chosen methods object to every chosen job');
  process.exitCode = byMethod.every(([, own]) => meetsGoal(own)) ? 0 : 1;
}

// The channel closes when the launcher is killed.
process.on('disconnect', () => process.exit(1));
process.channel?.unref();

await new Command('npm run audit --')
  .description('Checks prices and their error estimates on drawn jobs, against independent references.')
  .addOption(new Option('-m, --methods <names...>', 'the methods to check').choices(AUDITED).default(AUDITED, 'all'))
  .addOption(
    new Option('-f, --families <names...>', 'the kinds of job').choices(FAMILY_NAMES).default(FAMILY_NAMES, 'all'),
  )
  .option('--scale <factor>', 'multiply the numbers of jobs', positive, 1)
  .option('-n, --count <jobs>', 'this many jobs of each family for every method', whole)
  .option('--seed <number>', 'draw other jobs', whole, 1)
  .addOption(new Option('--accuracy <level>', 'for every job, in place of a drawn one').choices(ACCURACIES))
  .option('--only <names...>', 'these jobs alone, each as seed/family/index')
  .option('--file <path>', 'the job or the array of jobs in a JSON file')
  .option('--effort <factor>', "multiply the references' work", positive, 1)
  .option('-w, --workers <count>', 'threads; with 1, processor times are shown', whole, availableParallelism())
  .addOption(
    new Option('--cache <folder>', 'where references are kept')
      .env('FRONTFIX_AUDIT_CACHE')
      .default(join(root, 'node_modules/.cache/audit')),
  )
  .option('--json', 'print the failing or chosen jobs as JSON, and the rest to standard error')
  .option('-v, --verbose', 'print every job, and each family by method')
  .addOption(
    new Option('--write', 'put the table into docs/accuracy.md').conflicts([
      'methods',
      'families',
      'count',
      'accuracy',
      'only',
      'file',
    ]),
  )
  .addHelpText(
    'after',
    `\nFamilies:\n${FAMILY_NAMES.map((name) => `  ${name.padEnd(20)}${FAMILIES[name].about}`).join('\n')}`,
  )
  .action(run)
  .parseAsync()
  .catch(fail);
