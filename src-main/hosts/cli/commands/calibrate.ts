import { Option, type Command } from 'commander';
import { wholeNumber } from '../arguments.ts';
import type { CalibrateOptions } from '../calibrate.ts';

export function declareCalibrate(program: Command): void {
  program
    .command('calibrate')
    .description('print the market fitted to price histories')
    .argument('<file...>', 'tables of dates and closes, or - for standard input')
    .option('--window <n>', 'how many daily returns to use (default: 252)', wholeNumber(2))
    .option('--names <list>', 'the assets to fit, separated by commas (default: all)', (list) =>
      list.split(',').map((name) => name.trim()),
    )
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal <mark>', 'how to read 1,234').choices(['point', 'comma']))
    .option('--encoding <name>', 'the code page of a file that is not Unicode, such as windows-1252')
    .action(async (files: string[], options: CalibrateOptions) => {
      await (await import('../calibrate.ts')).calibrateCommand(files, options);
    });
}
