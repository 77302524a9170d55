import { InvalidArgumentError, type Command } from 'commander';
import type { ReportFormat } from '../../../api.ts';
import { MOST_CHARTS, USUAL_CHARTS } from '../../../features/reports/limits.ts';
import { wholeNumber } from '../arguments.ts';
import type { ReportOptions } from '../report.ts';

function reportFile(path: string): ReportOptions['out'] {
  const format = /\.(csv|xlsx|pdf)$/i.exec(path)?.[1].toLowerCase();
  if (format) return { path, format: format as ReportFormat };
  throw new InvalidArgumentError('It must end in .csv, .xlsx or .pdf.');
}

export function declareReport(program: Command): void {
  program
    .command('report')
    .description("write a portfolio's Greek report")
    .requiredOption('--portfolio <name>', 'the portfolio')
    .option('--scenario <name>', 'a saved or ready-made scenario; may be repeated', (name, before?: string[]) => [
      ...(before ?? []),
      name,
    ])
    .requiredOption('--out <file>', 'a .csv, .xlsx or .pdf file', reportFile)
    .option('--calibration <name>', 'the calibration (default: the one selected in the app)')
    .option('--calibration-version <n>', "its version (default: a named calibration's newest)", wholeNumber(1))
    .option('--valuation-date <date>', 'as 2026-03-20 (default: the one selected in the app, or today)')
    .option(
      '--charts <n>',
      `how many boundaries a PDF charts, the nearest to exercise first (default: ${USUAL_CHARTS})`,
      wholeNumber(0, MOST_CHARTS),
    )
    .action(async (_, command: Command) => {
      await (await import('../report.ts')).reportCommand(command.optsWithGlobals<ReportOptions>());
    });
}
