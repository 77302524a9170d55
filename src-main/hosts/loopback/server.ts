/** Serves the screens and the service to a browser on this machine, and to nobody else. */
import { hash, randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { messageOf, ServiceError, systemCodeOf } from '../../platform/errors.ts';
import { Connection, MAX_MESSAGE_BYTES } from '../../platform/dispatcher/connection.ts';
import type { Service } from '../../app.ts';
import { PAGE_HEADERS } from '../page-policy.ts';
import { loadPages } from '../pages.ts';

const ADDRESS = '127.0.0.1';
const TOKEN_BYTES = 24;
const CLOSE_POLICY_VIOLATION = 1008;

export interface Loopback {
  /** Includes the token. */
  url: string;
  close(): Promise<void>;
}

const digest = (text: string): Buffer => hash('sha256', text, 'buffer');

/**
 * The path after the token, or undefined for a request that is not ours. The Host check defeats DNS rebinding, the
 * Origin check other sites' pages, and the token other users of this machine.
 */
function admittedPath({ headers: { host = '', origin }, socket, url = '' }: IncomingMessage, token: string) {
  const ownHosts = [ADDRESS, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort ?? 0}`).host);
  if (!ownHosts.includes(host) || (origin !== undefined && origin !== `http://${host}`)) return undefined;
  const [, offered = '', path] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  return timingSafeEqual(digest(offered), digest(token)) ? path : undefined;
}

function refuse(response: ServerResponse, status: number, advice = ''): void {
  response.writeHead(status, { ...PAGE_HEADERS, 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' });
  response.end(`${STATUS_CODES[status] ?? status}. ${advice}\n`);
}

function converse(service: Service, socket: WebSocket): void {
  const connection = new Connection(service, (text) => socket.send(text));
  socket.on('message', (data: Buffer) => {
    if (!connection.receive(data.toString())) socket.close(CLOSE_POLICY_VIOLATION, 'Not a message of the protocol');
  });
  // After an error, such as an oversized message, the socket closes by itself.
  socket.on('error', () => connection.reset());
  socket.on('close', () => connection.reset());
}

export async function serve(service: Service, pagesFolder: string, port = 0): Promise<Loopback> {
  const token = randomBytes(TOKEN_BYTES).toString('hex');
  const pages = loadPages(pagesFolder);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  const server = createServer((request, response) => {
    const path = admittedPath(request, token);
    const page = path === undefined ? undefined : pages.get(path);
    const { 'content-length': length = '0', 'transfer-encoding': chunked } = request.headers;
    if (path === undefined) refuse(response, 403, 'Open the full address that "frontfix serve" printed.');
    else if (length !== '0' || chunked) refuse(response, 413, 'Requests carry no body.');
    else if (request.method !== 'GET' && request.method !== 'HEAD') refuse(response, 405);
    else if (page) response.writeHead(200, page.headers).end(page.body);
    else refuse(response, 404);
  });
  server.on('upgrade', (request, stream, head) => {
    if (admittedPath(request, token) === 'service') {
      sockets.handleUpgrade(request, stream, head, (socket) => converse(service, socket));
    } else {
      stream.on('error', () => stream.destroy());
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => stream.destroy());
    }
  });

  try {
    await once(server.listen(port, ADDRESS), 'listening');
  } catch (error) {
    const reason = systemCodeOf(error) === 'EADDRINUSE' ? 'another program is using it' : messageOf(error);
    throw new ServiceError('invalid-input', `--port is ${port}: ${reason}`);
  }
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}
