/** Saving a file: through the system's dialog in the desktop app, and as a download in a browser. */
import type { FileBytes, FileSaver } from '../service/types.ts';

declare global {
  interface Window {
    frontfixFiles?: FileSaver;
  }
}

/** Long enough for the user to answer the browser's save dialog. */
const KEEP_MS = 600_000;

function download(name: string, blob: Blob): true {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
  return true;
}

function blobOf(base64: string): Blob {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Blob([bytes]);
}

/** Resolves to false if the user is known not to have saved it. */
export async function saveFile({ name, base64 }: FileBytes): Promise<boolean> {
  return window.frontfixFiles ? window.frontfixFiles.save({ name, base64 }) : download(name, blobOf(base64));
}
