/** Calls to a running `frontfix serve`, as a page makes them. */
import { once } from 'node:events';
import WebSocket from 'ws';

export async function connectTo(url) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}service`, { origin: new URL(url).origin });
  await once(socket, 'open');
  const waiting = new Map();
  let lastId = 0;
  socket.on('message', (data) => {
    const { type, id, output, error } = JSON.parse(data);
    if (type === 'result') waiting.get(id).resolve(output);
    if (type === 'error') waiting.get(id).reject(Object.assign(new Error(error.message), error));
  });
  socket.on('close', () => waiting.forEach(({ reject }) => reject(new Error('The server has gone.'))));
  return {
    call(name, input = {}) {
      const answer = Promise.withResolvers();
      waiting.set(++lastId, answer);
      socket.send(JSON.stringify({ type: 'call', id: lastId, name, input }));
      return answer.promise;
    },
    close: () => socket.close(),
  };
}
