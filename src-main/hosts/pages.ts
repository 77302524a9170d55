/** The built screens, for either host. They are read once, so a request can name nothing else on the disk. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { PAGE_HEADERS } from './page-policy.ts';

const CONTENT_TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export interface Page {
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer>;
}

/** By path within the folder; the empty path is index.html. */
export function loadPages(folder: string): Map<string, Page> {
  const pages = new Map<string, Page>();
  for (const entry of existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : []) {
    const type = CONTENT_TYPES[extname(entry.name)];
    if (!type || !entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    const path = relative(folder, file).replaceAll(sep, '/');
    const page = { headers: { ...PAGE_HEADERS, 'Content-Type': type }, body: readFileSync(file) };
    pages.set(path, page);
    if (path === 'index.html') pages.set('', page);
  }
  return pages;
}
