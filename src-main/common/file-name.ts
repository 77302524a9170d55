/** What some file system forbids in a name, or takes for a hidden file. */
const NOT_IN_FILE_NAMES = /[\\/:*?"<>|\p{Cc}]|^\./gu;
/** Leaves room for the ending within every file system's 255. */
const MOST_STEM_BYTES = 200;

/** A name to offer for a file. `ending`, such as ".csv", is kept whole. */
export function fileName(stem: string, ending: string): string {
  const safe = stem.replace(NOT_IN_FILE_NAMES, '_');
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(MOST_STEM_BYTES));
  return safe.slice(0, read) + ending;
}
