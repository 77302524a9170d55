/** The import and export commands. They need the database and no workers. */
import { basename } from 'node:path';
import type { Database } from 'better-sqlite3';
import type { ImportPlan, LeftOutRow, OverlapChoice, Portfolio, ReadOptions } from '../../api.ts';
import { ServiceError } from '../../platform/errors.ts';
import { exportOf } from '../../features/imports/export.ts';
import { commitImport, planImport } from '../../features/imports/plan.ts';
import { readStatement } from '../../features/imports/read.ts';
import { importRequest } from '../../features/imports/request.ts';
import { writeTemplate } from '../../features/imports/template/write.ts';
import { lastImport, undoImport } from '../../features/imports/storage.ts';
import { findPortfolio, listPortfolios } from '../../features/book/portfolios/storage.ts';
import { getSettings } from '../../features/workspace/settings.ts';
import { MAX_FILE_BYTES } from '../../platform/tables/options.ts';
import { counted, listed } from '../../common/text.ts';
import { problem, refusal, validated } from '../../platform/validation.ts';
import { writeWhole } from '../write-file.ts';
import { withDatabase } from './database.ts';
import { inputName, printJson, readInput, say } from './io.ts';
import { unanswered } from './reading.ts';
import type { AppOptions } from './serve.ts';

export interface ImportOptions extends AppOptions, ReadOptions {
  portfolio: string;
  currency?: string;
  account?: string[];
  replace?: true;
  replaceAll?: true;
  add?: true;
  skip?: true;
  dryRun?: true;
}

export interface ExportOptions extends AppOptions {
  portfolio?: string;
  out?: string;
}

function portfolioNamed(db: Database, name: string): Portfolio {
  const portfolio = findPortfolio(db, name.trim());
  if (portfolio) return portfolio;
  const names = listPortfolios(db).map((each) => each.name);
  throw refusal([problem('--portfolio', name, `must be one that exists: ${listed(names) || 'there is none'}`)]);
}

function choiceIn({ replace, replaceAll, add, skip }: ImportOptions): OverlapChoice | undefined {
  return (replace && 'replace') ?? (replaceAll && 'replace-all') ?? (add && 'add') ?? (skip && 'skip');
}

/** The JSON has them all. */
const MOST_BAD_LINES = 5;

/** Rows of which the same is said share a line. */
function linesAbout(file: string, remarks: { line: number; remark: string; text?: string }[]): string[] {
  return [...Map.groupBy(remarks, ({ remark }) => remark)].map(([remark, same]) => {
    const [{ line, text }] = same;
    const isOne = same.length === 1;
    const place = isOne ? `line ${line}` : `lines ${listed(same.map((each) => String(each.line)))}`;
    const leftOut = text === undefined ? '' : `left out (${text}${isOne ? '' : ', and so on'}). `;
    return `${file}, ${place}: ${leftOut}${remark}`;
  });
}

/** The gravest first. */
function report(file: string, { leftOut, rows, warnings }: ImportPlan): void {
  const linesOf = (kind: LeftOutRow['kind']): string[] =>
    linesAbout(
      file,
      leftOut.flatMap((row) => (row.kind === kind ? { ...row, remark: row.reason } : [])),
    );
  const bad = linesOf('bad');
  const more = bad.length > MOST_BAD_LINES ? [`${file} has more bad rows: leftOut lists them all.`] : [];
  const notes = linesAbout(
    file,
    rows.flatMap(({ line, notes: all }) => all.map((remark) => ({ line, remark }))),
  );
  const lines = [bad.slice(0, MOST_BAD_LINES), more, linesOf('unsupported'), warnings, notes, linesOf('no-position')];
  for (const line of lines.flat()) say(line);
}

function overlapRefusal({ overlap, rows }: ImportPlan): ServiceError | undefined {
  if (!overlap) return undefined;
  const choices = [
    `--replace (delete those ${overlap.positions.length} and book the file's ${rows.length})`,
    `--add (book all ${rows.length} on top)`,
    `--skip (book only the ${overlap.newRows} that are new)`,
  ];
  return new ServiceError('invalid-input', `${overlap.message} Nothing was imported. Add ${choices.join(' or ')}.`);
}

export async function importCommand(path: string, flags: ImportOptions): Promise<void> {
  const { portfolio, currency, account: accounts, dateOrder, decimal, encoding, sheet } = flags;
  const file = { name: basename(inputName(path)), base64: (await readInput(path, MAX_FILE_BYTES)).toString('base64') };
  const options = { dateOrder, decimal, encoding, sheet };
  const asked = validated(importRequest, { file, portfolio, currency, accounts, options });
  const statement = await readStatement(asked);
  if ('question' in statement) {
    const lines = [statement.question, ...statement.otherQuestions].map((question) => unanswered(question).message);
    throw new ServiceError('ambiguous-file', lines.join('\n'));
  }
  const { leftOut } = await withDatabase(flags, (db) => {
    const request = { ...asked, calibrationId: getSettings(db).calibrationId ?? undefined };
    const plan = planImport(db, statement, request);
    const onOverlap = choiceIn(flags);
    const undecided = !flags.dryRun && !onOverlap && overlapRefusal(plan);
    if (undecided) throw undecided;
    const outcome = flags.dryRun ? { overlap: plan.overlap } : commitImport(db, statement, { ...request, onOverlap });
    report(file.name, plan);
    const { overlap, missingNames, ...understood } = plan;
    if (missingNames.length > 0) say(`The selected calibration has no figures for ${listed(missingNames)}.`);
    printJson({ ...outcome, ...understood, missingNames });
    return plan;
  });
  const bad = leftOut.filter(({ kind }) => kind === 'bad');
  if (bad.length === 0) return;
  const rest = flags.dryRun ? '' : ' The rest were imported: mend the file and import it with --replace.';
  throw new ServiceError('bad-file', `${counted(bad.length, 'row')} of ${file.name} could not be read.${rest}`);
}

export function undoCommand(flags: ImportOptions): Promise<void> {
  return withDatabase(flags, (db) => {
    const { id, name } = portfolioNamed(db, flags.portfolio);
    const last = lastImport(db, id);
    if (!last) throw new ServiceError('not-found', `The portfolio ${name} has no import to undo.`);
    printJson(undoImport(db, last.id));
  });
}

export async function exportCommand({ portfolio, out = '-', ...flags }: ExportOptions): Promise<void> {
  const contents = await withDatabase(flags, (db) =>
    exportOf(db, portfolio === undefined ? null : portfolioNamed(db, portfolio).id),
  );
  const bytes = await writeTemplate({ ...contents, format: /\.xlsx$/i.test(out) ? 'xlsx' : 'csv' });
  if (out === '-') process.stdout.write(bytes);
  else await writeWhole(out, bytes);
}
