/**
 * How a page talks to the service. Both hosts carry the same messages, as JSON text.
 *
 * In Electron the preload puts a `Bridge` at `window.frontfix`. Without one the page came from `frontfix serve`, whose
 * token is the first part of the page's path: open a WebSocket to `service`, relative to the page, and send one message
 * per frame. One socket carries any number of calls at once. Closing it, or leaving the page, cancels them all.
 */
import type { ServiceFailure } from '../../common/failure.ts';
import type { FileBytes } from '../tables/api.ts';

/** The most bytes in a page's message: room for the largest files, in base64. A type, so that both ends keep to it. */
export type MessageLimit = 72e6;

/** The page numbers its calls, and does not reuse a number. */
export type ClientMessage = { type: 'call'; id: number; name: string; input: unknown } | { type: 'cancel'; id: number };

/** Chosen from the native menu. */
export type MenuCommand =
  | { name: 'new-position' | 'new-portfolio' }
  | { name: 'show'; screen: 'book' | 'position' | 'hedges' | 'scenarios' | 'market' | 'reports' }
  | { name: 'load-history'; files: FileBytes[] };

/** Each call ends with one `result` or one `error`; a cancelled one with the error `cancelled`. */
export type ServerMessage =
  | { type: 'event'; id: number; event: unknown }
  | { type: 'result'; id: number; output: unknown }
  | { type: 'error'; id: number; error: ServiceFailure }
  | { type: 'command'; command: MenuCommand };

export interface Bridge {
  /** Takes a `ClientMessage` as JSON. */
  send(message: string): void;
  /** The listener is given each `ServerMessage` as JSON. */
  listen(listener: (message: string) => void): void;
}
