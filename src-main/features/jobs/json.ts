/** Reads and writes JSON. A fault in a file is refused in one line, with its place. */
import { messageOf, ServiceError } from '../../platform/errors.ts';

/** The one kind of fault for which `JSON.parse` quotes the text around it and gives no place. */
const UNPLACED = /^Unexpected token |^".*" is not valid JSON$/s;
const WORD = /^[\p{L}\p{N}_]{1,20}/u;

function hasUnplacedFault(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return UNPLACED.test(messageOf(error));
  }
}

/** The fault ends the shortest start of the text that has it. */
function placedFault(text: string): string {
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = Math.floor((sound + faulty) / 2);
    if (hasUnplacedFault(text.slice(0, middle))) faulty = middle;
    else sound = middle;
  }
  const lines = text.slice(0, sound).split('\n');
  const found = WORD.exec(text.slice(sound, sound + 40))?.[0] ?? text[sound];
  const place = `line ${lines.length} column ${lines[lines.length - 1].length + 1}`;
  return `Unexpected ${JSON.stringify(found)} at position ${sound} (${place})`;
}

export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    throw new ServiceError('bad-file', `${name} is not JSON: ${UNPLACED.test(message) ? placedFault(text) : message}`);
  }
}

/** Whether lists and objects stand more than `levels` deep in a value. */
export function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const inner: unknown[] = Array.isArray(value) ? value : Object.values(value);
  return levels === 0 || inner.some((own) => isDeeperThan(own, levels - 1));
}

/** Indented, with each list of numbers on one line so that a matrix looks like one. `indent` starts each later line. */
export function jsonText(value: unknown, indent = ''): string {
  const numberList = /\[\n[-+\d\s.,e]+\]/g;
  return JSON.stringify(value, null, 2)
    .replace(numberList, (list) => list.replace(/\s/g, '').replaceAll(',', ', '))
    .replaceAll('\n', `\n${indent}`);
}
