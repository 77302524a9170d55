/** The options that settle what a table leaves open, for every command that reads one. */
import { Option, type Command } from 'commander';
import type { Question } from '../../api.ts';
import { ServiceError } from '../../platform/errors.ts';

export function declareReadOptions(command: Command): Command {
  return command
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal <mark>', 'how to read 1,234').choices(['point', 'comma']))
    .option('--encoding <name>', 'the code page of a file that is not Unicode, such as windows-1252')
    .option('--sheet <name>', 'the sheet to read, of a workbook that has several');
}

/** `dateOrder` is --date-order. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The refusal that names the option which answers a question. */
export function unanswered({ option, message, choices }: Omit<Question, 'option'> & { option: string }): ServiceError {
  const flag = flagOf(option);
  const answers = choices.map(({ value, label }) => {
    const typed = /^[\w.-]+$/.test(value) ? value : JSON.stringify(value);
    return `${flag} ${typed}${label === value ? '' : ` (${label})`}`;
  });
  return new ServiceError('ambiguous-file', `${message} Add ${answers.join(' or ') || flag}.`);
}
