/** One page's conversation with the service. A host only carries its messages. */
import { z } from 'zod';
import { cancelled, toFailure } from '../errors.ts';
import { broadController } from '../pool/shared-work.ts';
import type { Caller } from './handler.ts';
import type { MessageLimit, ServerMessage } from './protocol.ts';

export const MAX_MESSAGE_BYTES: MessageLimit = 72e6;

const clientMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('call'), id: z.int(), name: z.string(), input: z.unknown().optional() }),
  z.object({ type: z.literal('cancel'), id: z.int() }),
]);

function read(text: unknown): z.output<typeof clientMessage> | undefined {
  try {
    return typeof text === 'string' && text.length <= MAX_MESSAGE_BYTES
      ? clientMessage.parse(JSON.parse(text))
      : undefined;
  } catch {
    return undefined;
  }
}

/** To a connection, names and inputs are only what a page sent: the service checks them. */
interface Service {
  call(name: never, input: never, caller: Caller<unknown>): Promise<unknown>;
}

export class Connection {
  private readonly service: Service;
  private readonly transmit: (text: string) => void;
  private readonly running = new Map<number, AbortController>();

  constructor(service: Service, transmit: (text: string) => void) {
    this.service = service;
    this.transmit = transmit;
  }

  /** Returns false for a message that is not in the protocol. */
  receive(text: unknown): boolean {
    const message = read(text);
    if (!message || (message.type === 'call' && this.running.has(message.id))) return false;
    if (message.type === 'call') void this.answer(message.id, message.name, message.input ?? {});
    else this.cancel(message.id);
    return true;
  }

  send(message: ServerMessage): void {
    this.transmit(JSON.stringify(message));
  }

  /** The page is gone: stops its calls, and sends nothing more about them. */
  reset(): void {
    for (const controller of this.running.values()) controller.abort();
    this.running.clear();
  }

  private cancel(id: number): void {
    this.running.get(id)?.abort();
    if (this.running.delete(id)) this.send({ type: 'error', id, error: toFailure(cancelled()) });
  }

  private async answer(id: number, name: string, input: unknown): Promise<void> {
    const controller = broadController();
    const { signal } = controller;
    const reply = (message: ServerMessage): void => {
      if (this.running.get(id) === controller) this.send(message);
    };
    this.running.set(id, controller);
    try {
      const emit = (event: unknown): void => reply({ type: 'event', id, event });
      reply({
        type: 'result',
        id,
        output: await this.service.call(name as never, input as never, { signal, emit }),
      });
    } catch (error) {
      const failure = toFailure(error);
      if (failure.code === 'internal' && !signal.aborted) console.error(error);
      reply({ type: 'error', id, error: failure });
    } finally {
      if (!signal.aborted) this.running.delete(id);
    }
  }
}
