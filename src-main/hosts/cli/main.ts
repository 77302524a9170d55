/** The command line. Each command loads its own code, so that none pays for another's start. */
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { systemCodeOf, toFailure } from '../../errors.ts';
import { VERSION } from '../../installation.ts';
import type { CalibrateOptions } from './calibrate.ts';
import { say } from './io.ts';
import type { AppOptions } from './serve.ts';

const [REFUSED, WRONG_USAGE] = [1, 2];
const MAX_WORKERS = 256;
const MAX_PORT = 65_535;

function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

const program = new Command('frontfix')
  .description('A risk workstation for American options. With no command, opens the desktop app.')
  .version(VERSION, '--version')
  .option('--data-dir <dir>', "where the database lives (default: the platform's user data folder)")
  .option('--workers <n>', 'how many threads compute (default: one for each core)', wholeNumber(1, MAX_WORKERS))
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('(frontfix --help lists the commands and options)')
  .helpCommand(true)
  .exitOverride();

program
  .command('open', { isDefault: true, hidden: true })
  .allowExcessArguments()
  .action(async (_, command: Command) => {
    if (command.args.length > 0) program.error(`error: unknown command '${command.args[0]}'`);
    await (await import('./desktop.ts')).desktopCommand(program.opts<AppOptions>());
  });

program
  .command('serve')
  .description('serve the app on 127.0.0.1, and print its address')
  .option('--port <n>', 'the port (default: any free one)', wholeNumber(0, MAX_PORT))
  .action(async (_, command: Command) => {
    await (await import('./serve.ts')).serveCommand(command.optsWithGlobals<AppOptions>());
  });

program
  .command('value')
  .description('value a job, or an array of jobs, and print JSON of the same shape')
  .argument('<file>', 'a JSON file, or - for standard input')
  .action(async (file: string) => {
    await (await import('./value.ts')).valueCommand(file, program.opts<AppOptions>().workers);
  });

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
    await (await import('./calibrate.ts')).calibrateCommand(files, options);
  });

// A reader such as `head` may close the pipe before the end.
process.stdout.on('error', (error) => {
  if (systemCodeOf(error) !== 'EPIPE') throw error;
});

// Setting the status, rather than exiting, lets a pipe drain.
program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  } else {
    say(toFailure(error).message);
    process.exitCode = REFUSED;
  }
});
