/** The window's size, remembered from one start to the next. Its place is not: that display may be gone. */
import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { messageOf } from '../../platform/errors.ts';

const windowSize = z.object({ width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() });
type WindowSize = z.output<typeof windowSize>;

const FIRST_SIZE: WindowSize = { width: 1440, height: 900, maximized: false };

function remembered(file: string): WindowSize {
  try {
    return windowSize.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return FIRST_SIZE;
  }
}

export function recallSize(file: string, room: { width: number; height: number }): WindowSize {
  const { width, height, maximized } = remembered(file);
  return { width: Math.min(width, room.width), height: Math.min(height, room.height), maximized };
}

export function rememberSize(file: string, size: WindowSize): void {
  try {
    writeFileSync(file, JSON.stringify(size));
  } catch (error) {
    console.error(`The window's size was not saved: ${messageOf(error)}`);
  }
}
