import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ExportOptions, ImportOptions } from '../positions.ts';
import { declareReadOptions } from '../reading.ts';

const OVERLAP_FLAGS = {
  '--replace': 'delete the positions that the file states again, and book the whole file',
  '--replace-all': "delete all the portfolio's positions, and book the whole file",
  '--add': 'book the whole file on top of what is there',
  '--skip': 'book only the contracts that are not there yet',
};

function exportFile(path: string): string {
  if (/^-$|\.(csv|xlsx)$/i.test(path)) return path;
  throw new InvalidArgumentError('It must end in .csv or .xlsx.');
}

function overlapOptions(): Option[] {
  const options = Object.entries(OVERLAP_FLAGS).map(([flag, description]) => new Option(flag, description));
  const namesBeside = (own: Option) => options.filter((other) => other !== own).map((other) => other.attributeName());
  return options.map((option) => option.conflicts(namesBeside(option)));
}

export function declareImport(program: Command): void {
  const importing = program
    .command('import')
    .description("add a file's positions to a portfolio")
    .argument('[file]', "a broker's export, a list of symbols or the template; - for standard input")
    .requiredOption('--portfolio <name>', 'the portfolio, which is created if there is none of that name')
    .option('--currency <code>', "a new portfolio's currency (default: the file's, or USD)")
    .option('--account <name>', 'take only this account; may be repeated', (name, before: string[] | undefined) => [
      ...(before ?? []),
      name,
    ]);
  for (const option of overlapOptions()) importing.addOption(option);
  declareReadOptions(importing)
    .option('--dry-run', 'print what was understood, and store nothing')
    .addOption(new Option('--undo', "take back the portfolio's last import; give no file").conflicts('dryRun'))
    .action(async (file: string | undefined, { undo }: { undo?: true }, command: Command) => {
      if (!undo && file === undefined) command.error("error: missing required argument 'file'");
      if (undo && file !== undefined) command.error("error: option '--undo' takes no file");
      const { importCommand, undoCommand } = await import('../positions.ts');
      const options = command.optsWithGlobals<ImportOptions>();
      if (file === undefined) await undoCommand(options);
      else await importCommand(file, options);
    });

  program
    .command('export')
    .description("write a portfolio's positions in the template that import reads")
    .option('--portfolio <name>', 'the portfolio')
    .addOption(new Option('--template', 'write the template with a few examples instead').conflicts('portfolio'))
    .option('--out <file>', 'a .csv or .xlsx file (default: CSV on standard output)', exportFile)
    .action(async ({ portfolio, template }: { portfolio?: string; template?: true }, command: Command) => {
      if (portfolio === undefined && !template) command.error("error: give '--portfolio <name>' or '--template'");
      await (await import('../positions.ts')).exportCommand(command.optsWithGlobals<ExportOptions>());
    });
}
