/** Typed calls over whichever host carries the service's messages. */
import type { Bridge, CallName, ClientMessage, EventOf, InputOf, MenuCommand } from './types.ts';
import type { MessageLimit, OutputOf, ServerMessage, ServiceFailure } from './types.ts';

export class ServiceError extends Error {
  readonly failure: ServiceFailure;

  constructor(failure: ServiceFailure) {
    super(failure.message);
    this.failure = failure;
  }
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export interface CallOptions<Event> {
  signal?: AbortSignal;
  onEvent?: (event: Event) => void;
}

interface OpenCall {
  resolve(output: unknown): void;
  reject(error: ServiceError): void;
  onEvent?(event: unknown): void;
}

const MAX_MESSAGE_BYTES: MessageLimit = 72e6;
const MOST_BYTES_IN_A_CHARACTER = 3;

/** Refused here, because the host would drop a longer message, or the whole connection, without an answer. */
function textOf(message: ClientMessage): string {
  const text = JSON.stringify(message);
  const size = text.length * MOST_BYTES_IN_A_CHARACTER > MAX_MESSAGE_BYTES ? new Blob([text]).size : 0;
  if (size <= MAX_MESSAGE_BYTES) return text;
  const excess = `The request holds ${Math.ceil(size / 1e6)} MB: the limit is ${MAX_MESSAGE_BYTES / 1e6} MB.`;
  throw new ServiceError({ code: 'invalid-input', message: `${excess} Load fewer files at once.`, problems: [] });
}

export function createClient(bridge: Bridge, onCommand: (command: MenuCommand) => void) {
  const open = new Map<number, OpenCall>();
  // Starting from the clock keeps a reloaded page from taking late answers to the calls of the page before it.
  let lastId = Date.now();
  const send = (message: ClientMessage) => bridge.send(textOf(message));

  function fail(id: number, failure: ServiceFailure) {
    open.get(id)?.reject(new ServiceError(failure));
    open.delete(id);
  }

  bridge.listen((text) => {
    const message = JSON.parse(text) as ServerMessage;
    if (message.type === 'command') onCommand(message.command);
    else if (message.type === 'event') open.get(message.id)?.onEvent?.(message.event);
    else if (message.type === 'error') fail(message.id, message.error);
    else {
      open.get(message.id)?.resolve(message.output);
      open.delete(message.id);
    }
  });

  function call<Name extends CallName>(name: Name, input: InputOf<Name>, options: CallOptions<EventOf<Name>> = {}) {
    const id = ++lastId;
    const answer = new Promise<OutputOf<Name>>((resolve, reject) => {
      send({ type: 'call', id, name, input });
      open.set(id, { resolve, reject, onEvent: options.onEvent });
    });
    options.signal?.addEventListener('abort', () => {
      if (!open.has(id)) return;
      fail(id, { code: 'cancelled', message: 'Cancelled.', problems: [] });
      send({ type: 'cancel', id });
    });
    return answer;
  }

  /** Ends every open call, for when the host has gone. */
  function failAll(message: string) {
    for (const id of [...open.keys()]) fail(id, { code: 'internal', message, problems: [] });
  }

  return { call, failAll };
}
