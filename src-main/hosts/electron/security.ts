/** The page comes from a scheme of our own that holds only the built screens, and can reach nothing else. */
import { app, protocol, session, type WebContents } from 'electron';
import { BUILT } from '../../platform/installation.ts';
import { loadPages } from '../pages.ts';

const SCHEME = 'frontfix';
export const PAGE_URL = `${SCHEME}://app/`;

/** Copying a grid or a chart. */
const GRANTED = new Set(['clipboard-sanitized-write']);

/** The requests that the page may make: none of them leaves the app. */
const OWN_URL = new RegExp(`^(${PAGE_URL}|blob:|data:)`);

/** Must run before the app is ready. */
export function confineApp(): void {
  // Forcing the sandbox on an Electron that was started without it leaves no working renderer.
  if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
  // Chromium's own requests, for a dictionary or a proxy's settings, do not pass the session's filter.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => confineWebContents(contents));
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
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !OWN_URL.test(url) }));
  // Files are saved through the bridge, which checks their kind.
  defaultSession.on('will-download', (event) => event.preventDefault());
}

function confineWebContents(contents: WebContents): void {
  // WebRTC is outside both the content security policy and the session's filter.
  contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.on('will-frame-navigate', (event) => {
    // The page may reload itself, and go nowhere else.
    if (event.url.split('#')[0] !== PAGE_URL) event.preventDefault();
  });
}
