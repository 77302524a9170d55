/** The options of `calibrate` that tell what an option chain cannot. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { isDate } from '../../../common/dates.ts';
import type { ChainModel } from '../../../api.ts';

/** Listed here so that the help does not load the engine. */
const MODELS: ChainModel[] = ['atm', 'cev', 'local-vol', 'heston'];
/** Without a percent sign, a larger rate is more likely a percentage than meant. */
const LARGEST_DECIMAL = 0.25;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)$/;

function price(text: string): number {
  if (NUMBER.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

function rate(text: string): number {
  const digits = text.replace(/%$/, '');
  const [value, largest] = digits === text ? [Number(text), LARGEST_DECIMAL] : [Number(`${digits}e-2`), 1];
  if (NUMBER.test(digits) && Math.abs(value) <= largest) return value;
  throw new InvalidArgumentError('It must be a percentage such as 4.5%, or a decimal such as 0.045.');
}

function day(text: string): string {
  if (isDate(text)) return text;
  throw new InvalidArgumentError('It must be a date, written as 2026-03-20.');
}

export function declareChainOptions(command: Command): Command {
  return command
    .addOption(new Option('--model <model>', 'what to fit to an option chain (default: local-vol)').choices(MODELS))
    .option('--spot <price>', 'the spot at the time of a chain’s quotes', price)
    .option('--quote-date <date>', 'the day of a chain’s quotes', day)
    .option('--rate <rate>', 'the interest rate for a chain, as 4.5% or 0.045', rate)
    .option('--yield <yield>', 'the dividend yield for a chain (default: implied by its forwards)', rate)
    .addOption(new Option('--exercise <style>', 'of a chain’s options').choices(['american', 'european']))
    .option('--quotes', 'print every quote of a chain, with its volatilities or its fault');
}
