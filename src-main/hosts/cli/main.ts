/** The command line. Each command loads its own code, so that none pays for another's start. */
import { Command, CommanderError } from 'commander';
import { systemCodeOf, toFailure } from '../../platform/errors.ts';
import { VERSION } from '../../platform/installation.ts';
import { stopWithLauncher } from '../tether.ts';
import { wholeNumber } from './arguments.ts';
import { declareCalibrate } from './commands/calibrate.ts';
import { declareData } from './commands/data.ts';
import { declareImport } from './commands/import.ts';
import { declareReport } from './commands/report.ts';
import { say } from './io.ts';
import type { AppOptions } from './serve.ts';

const [REFUSED, WRONG_USAGE] = [1, 2];
const MAX_WORKERS = 256;
const MAX_PORT = 65_535;

stopWithLauncher();

const program = new Command('frontfix')
  .description('A risk workstation for American options. With no command, opens the desktop app.')
  .version(VERSION, '--version')
  .option('--data-dir <dir>', "where the database lives (default: the platform's user data folder)")
  .option(
    '--workers <n>',
    'how many threads compute (default: one for each core, and at most 16 in the window)',
    wholeNumber(1, MAX_WORKERS),
  )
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
  .option('--recover', 'if the database is damaged, offer its backups in the app rather than stop')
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
  .command('fetch-electron')
  .description("download the desktop window's Electron, if it is missing")
  .option('--force', 'replace it even if it is there')
  .action(async (options: { force?: true }) => {
    await (await import('./electron-binary.ts')).fetchElectronCommand(options);
  });

declareCalibrate(program);
declareImport(program);
declareReport(program);
declareData(program);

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
