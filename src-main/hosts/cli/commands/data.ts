import { Argument, type Command } from 'commander';
import type { DeletableKind } from '../../../api.ts';
import { DELETABLE_KINDS } from '../../../features/workspace/kinds.ts';
import { wholeNumber } from '../arguments.ts';
import type { AppOptions } from '../serve.ts';

const idOf = wholeNumber(1, Number.MAX_SAFE_INTEGER);
const commands = () => import('../data.ts');

function declareBackup(backup: Command, options: () => AppOptions): void {
  backup
    .command('create', { isDefault: true })
    .description('back up now')
    .action(async () => (await commands()).createBackupCommand(options()));
  backup
    .command('list')
    .description('list the backups, newest first')
    .action(async () => (await commands()).listBackupsCommand(options()));
  backup
    .command('restore')
    .description('replace the workspace with a backup, after backing it up')
    .argument('<id>', 'as "backup list" prints it')
    .action(async (id: string) => (await commands()).restoreCommand(id, options()));
}

function declareWorkspace(workspace: Command, options: () => AppOptions): void {
  workspace
    .command('export')
    .description('write the whole workspace to one file')
    .requiredOption('--out <file>', 'the file, usually ending in .frontfix')
    .action(async ({ out }: { out: string }) => (await commands()).exportCommand(out, options()));
  workspace
    .command('import')
    .description("replace the workspace with a file's, after backing it up")
    .argument('<file>', 'an exported workspace or a backup; - for standard input')
    .option('--dry-run', 'check the file and print what it holds, and change nothing')
    .action(async (file: string, { dryRun }: { dryRun?: true }) => {
      const { importCommand, previewCommand } = await commands();
      await (dryRun ? previewCommand : importCommand)(file, options());
    });
  workspace
    .command('reset')
    .description('start afresh with the sample book, after backing up the workspace')
    .action(async () => (await commands()).resetCommand(options()));
}

function declareDeleted(deleted: Command, options: () => AppOptions): void {
  deleted
    .command('list', { isDefault: true })
    .description('list what was deleted, newest first')
    .option('--search <text>', 'only what has this text')
    .action(async ({ search }: { search?: string }) => (await commands()).listDeletedCommand(search, options()));
  deleted
    .command('restore')
    .description('bring back what was deleted')
    .addArgument(new Argument('<kind>').choices(DELETABLE_KINDS))
    .argument('<ids...>', 'as "deleted list" prints them', (text, before?: number[]) => [...(before ?? []), idOf(text)])
    .action(async (kind: DeletableKind, ids: number[]) => (await commands()).undeleteCommand(kind, ids, options()));
}

export function declareData(program: Command): void {
  const options = () => program.opts<AppOptions>();
  declareBackup(program.command('backup').description('take, list and restore backups'), options);
  declareWorkspace(program.command('workspace').description('export, import or reset the whole workspace'), options);
  declareDeleted(program.command('deleted').description('list and restore what was deleted'), options);
}
