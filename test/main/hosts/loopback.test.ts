import { on, once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../../../src-main/hosts/loopback/server.ts';
import { MAX_MESSAGE_BYTES } from '../../../src-main/platform/dispatcher/connection.ts';
import { temporaryFolder } from '../../support/app.ts';
import { bookAll, openTestService, option } from '../../support/service.ts';

const folder = temporaryFolder();
mkdirSync(join(folder, 'pages'));
writeFileSync(join(folder, 'pages/index.html'), '<title>Page</title>');
writeFileSync(join(folder, 'outside.html'), 'not to be served');
const service = openTestService();
const server = await serve(service, join(folder, 'pages'));
const { hostname, port, pathname: base, origin } = new URL(server.url);
afterAll(async () => {
  await server.close();
  await service.close();
});

async function statusOf(path, options = {}) {
  const [response] = await once(request({ hostname, port, path, ...options }).end(), 'response');
  return response.resume().statusCode;
}

async function connect(path = `${base}service`, options = { origin }) {
  const socket = new WebSocket(`ws://${hostname}:${port}${path}`, options);
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  const messages = on(socket, 'message');
  const send = (message) => socket.send(JSON.stringify(message));
  const next = async () => JSON.parse((await messages.next()).value[0]);
  return { socket, send, next };
}

test('serves the page under a strict policy', async () => {
  const response = await fetch(server.url);
  expect(await response.text()).toBe('<title>Page</title>');
  expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(hostname).toBe('127.0.0.1');
});

test.each([
  ['no token', '/', {}, 403],
  ['no token, for a file', '/index.html', {}, 403],
  ['a wrong token', `/${'0'.repeat(48)}/`, {}, 403],
  ['a foreign Host', base, { headers: { host: `other.test:${port}` } }, 403],
  ['a foreign Origin', base, { headers: { origin: 'http://other.test' } }, 403],
  ['a path outside its files', `${base}../outside.html`, {}, 404],
  ['an escaped path outside its files', `${base}%2e%2e%2foutside.html`, {}, 404],
  ['a page with no origin', base, { headers: { origin: 'null' } }, 403],
  ['the Origin of another port', base, { headers: { origin: `http://${hostname}:${Number(port) + 1}` } }, 403],
  ['an absolute path', `${base}${join(folder, 'outside.html')}`, {}, 404],
  ['a Windows path outside its files', `${base}..\\outside.html`, {}, 404],
  ['a body of no stated length', base, { method: 'POST', headers: { 'transfer-encoding': 'chunked' } }, 413],
  ['oversized headers', base, { headers: { cookie: 'x'.repeat(20_000) } }, 431],
  ['a body', base, { method: 'POST', headers: { 'content-length': 1e9 } }, 413],
  ['another method', base, { method: 'DELETE' }, 405],
])('refuses a request with %s', async (_, path, options, status) => {
  expect(await statusOf(path, options)).toBe(status);
});

test.each([
  ['no token', '/service', { origin }],
  ['a wrong token', `/${'0'.repeat(48)}/service`, { origin }],
  ['another path', `${base}../service`, { origin }],
  ['a page with no origin', `${base}service`, { origin: 'null' }],
  ['a foreign Origin', `${base}service`, { origin: 'http://other.test' }],
  ['a foreign Host', `${base}service`, { headers: { host: 'other.test' } }],
])('refuses a socket with %s', async (_, path, options) => {
  await expect(connect(path, options)).rejects.toThrow('403');
});

test.each([
  ['is not in the protocol', () => 'hello', 1008],
  ['is too large', () => Buffer.alloc(MAX_MESSAGE_BYTES + 1), 1009],
])('closes a socket whose message %s', async (_, message, code) => {
  const { socket } = await connect();
  socket.on('error', () => undefined).send(message());
  expect(await new Promise((resolve) => socket.on('close', resolve))).toBe(code);
  expect(await statusOf(base)).toBe(200);
});

test('one socket carries many calls, each with its own answer or error', async () => {
  const { send, next } = await connect();
  for (let id = 1; id <= 10; id++) send({ type: 'call', id, name: 'positions.list', input: { portfolioId: id } });
  const replies = await Promise.all(Array.from({ length: 10 }, next));
  expect(replies.find(({ id }) => id === 1).output).toHaveLength(9);
  expect(replies.find(({ id }) => id === 9).error).toEqual({
    code: 'not-found',
    message: expect.stringContaining('portfolio 9'),
    problems: [],
  });
});

test('a call streams events, and ends with one error when it is cancelled', async () => {
  const input = await bookAll(service, 'Slow', [option({ method: 'regression', accuracy: 'high' })]);
  const { send, next } = await connect();
  send({ type: 'call', id: 1, name: 'book.value', input });
  expect(await next()).toMatchObject({ type: 'event', id: 1, event: { rows: [{ state: 'pending' }] } });
  send({ type: 'cancel', id: 1 });
  let reply = await next();
  while (reply.type === 'event') reply = await next();
  expect(reply).toMatchObject({ type: 'error', id: 1, error: { code: 'cancelled' } });
  send({ type: 'call', id: 2, name: 'app.state', input: {} });
  expect(await next()).toMatchObject({ type: 'result', id: 2 });
});
