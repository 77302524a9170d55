import type { FileBytes } from '../service/types.ts';

/** Long enough for the user to answer the system's save dialog. */
const KEEP_MS = 600_000;

/** Hands a file to the browser's or the window's own way of saving one. */
export function saveFile({ name, base64 }: FileBytes): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
