import { expect, test } from 'vitest';
import { createClient } from '../../../src-renderer/service/client.ts';

/** The client over a bridge like the one that Electron's preload exposes. */
function overBridge() {
  const [sent, commands] = [[], []];
  let listener;
  const bridge = { send: (text) => sent.push(JSON.parse(text)), listen: (given) => (listener = given) };
  const client = createClient(bridge, (command) => commands.push(command));
  return { ...client, sent, commands, reply: (message) => listener(JSON.stringify(message)) };
}

test('events, results and errors find their own calls in any order', async () => {
  const { call, sent, reply } = overBridge();
  const events = [];
  const calls = [call('book.value', {}, { onEvent: (event) => events.push(event) }), call('positions.add', {})];
  const error = { code: 'invalid-input', message: 'No.', problems: [{ field: 'terms.strike' }] };
  reply({ type: 'error', id: sent[1].id, error });
  reply({ type: 'event', id: sent[0].id, event: 'half' });
  reply({ type: 'result', id: sent[0].id, output: 'whole' });
  await expect(calls[1]).rejects.toMatchObject({ message: 'No.', failure: error });
  expect([events, await calls[0]]).toEqual([['half'], 'whole']);
});

test('cancelling tells the service, and nothing more of that call is heard', async () => {
  const { call, sent, reply } = overBridge();
  const [controller, events] = [new AbortController(), []];
  const answer = call('option.verify', {}, { signal: controller.signal, onEvent: (event) => events.push(event) });
  controller.abort();
  reply({ type: 'event', id: sent[0].id, event: 'late' });
  await expect(answer).rejects.toMatchObject({ failure: { code: 'cancelled' } });
  expect([sent[1], events]).toEqual([{ type: 'cancel', id: sent[0].id }, []]);
});

test('a request too large for the host is refused unsent, by its size in bytes', async () => {
  const { call, sent } = overBridge();
  await expect(call('imports.preview', { file: '東'.repeat(25e6) })).rejects.toThrow('76 MB: the limit is 72 MB');
  expect(sent).toEqual([]);
});

test('a lost host ends every open call', async () => {
  const { call, failAll } = overBridge();
  const answer = call('app.state', {});
  failAll('Gone.');
  await expect(answer).rejects.toThrow('Gone.');
});

test('menu commands are passed on', () => {
  const { commands, reply } = overBridge();
  reply({ type: 'command', command: { name: 'show', screen: 'hedges' } });
  expect(commands).toEqual([{ name: 'show', screen: 'hedges' }]);
});
