/** Files chosen, dropped or pasted, as the service takes them. */
import { onScopeDispose } from 'vue';
import { fixed } from '../../src-main/common/numbers.ts';
import type { FileBytes } from '../service/types.ts';

const MEGABYTE = 1e6;
/** The service's limit for one call, checked here too so that a huge file is never read into the page. */
const MAX_MEGABYTES = 50;

function readFile(file: File): Promise<FileBytes> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: (reader.result as string).split('base64,').at(1) ?? '' });
    reader.onerror = () => reject(new Error(`${file.name} could not be read. Is it a file, and still there?`));
    reader.readAsDataURL(file);
  });
}

export async function readFiles(files: File[]): Promise<FileBytes[]> {
  const megabytes = files.reduce((sum, file) => sum + file.size, 0) / MEGABYTE;
  if (megabytes > MAX_MEGABYTES) {
    const names = files.map((file) => file.name).join(', ');
    throw new Error(
      `${names}: ${fixed(megabytes, 1)} MB is more than the ${MAX_MEGABYTES} MB that can be loaded at once.`,
    );
  }
  return Promise.all(files.map(readFile));
}

/** Calls `take` with what is pasted outside a text field, while the caller lives: files, or a table as one file. */
export function onPaste(take: (files: File[]) => void) {
  function listen(event: ClipboardEvent) {
    const isTyping =
      event.target instanceof Element && event.target.matches('textarea, input:not([type=radio], [type=checkbox])');
    if (isTyping || !event.clipboardData) return;
    // A spreadsheet also puts a picture of the cells on the clipboard, so the text comes first.
    const text = event.clipboardData.getData('text/plain');
    const copied = [...event.clipboardData.files];
    const isText = text.includes('\t') || (text.trim() !== '' && copied.length === 0);
    const files = isText ? [new File([text], 'Pasted text')] : copied;
    if (files.length > 0) take(files);
  }
  addEventListener('paste', listen);
  onScopeDispose(() => removeEventListener('paste', listen));
}
