/** The page comes from a scheme of our own that holds only the built screens, and can reach nothing else. */
import { protocol, session, type WebContents } from 'electron';
import { BUILT } from '../../installation.ts';
import { loadPages } from '../pages.ts';

const SCHEME = 'frontfix';
export const PAGE_URL = `${SCHEME}://app/`;

/** Copying a grid or a chart. */
const GRANTED = new Set(['clipboard-sanitized-write']);

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function confineSession(): void {
  const pages = loadPages(BUILT.pages);
  protocol.handle(SCHEME, ({ url }) => {
    const page = url.startsWith(PAGE_URL) ? pages.get(new URL(url).pathname.slice(1)) : undefined;
    return page ? new Response(page.body, { headers: page.headers }) : new Response(null, { status: 404 });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(GRANTED.has(permission)));
  defaultSession.setPermissionCheckHandler((_contents, permission) => GRANTED.has(permission));
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: /^(https?|wss?|ftp|file):/.test(url) }),
  );
}

export function confineWebContents(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.on('will-frame-navigate', (event) => {
    // The page may reload itself, and go nowhere else.
    if (event.url.split('#')[0] !== PAGE_URL) event.preventDefault();
  });
}
