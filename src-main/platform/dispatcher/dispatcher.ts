/** Finds a call's handler in a table, checks the input against its schema, and runs it. */
import { broadController } from '../pool/shared-work.ts';
import { problem, refusal, validated } from '../validation.ts';
import type { CallTable } from './api.ts';
import type { Caller, Handlers } from './handler.ts';

/** Checks the name and the input, whatever their declared types. */
export type Dispatch<Calls extends CallTable<Calls>> = <Name extends keyof Calls>(
  name: Name,
  input: Calls[Name]['input'],
  caller?: Partial<Caller<Calls[Name]['event']>>,
) => Promise<Calls[Name]['output']>;

export function dispatcher<Calls extends CallTable<Calls>, Context>(
  handlers: Handlers<Calls, Context>,
  context: Context,
): Dispatch<Calls> {
  return async (name, input, { signal = broadController().signal, emit = () => undefined } = {}) => {
    if (!Object.hasOwn(handlers, name)) throw refusal([problem('name', name, 'must be a call of the service')]);
    const handler = handlers[name];
    return handler.run(validated(handler.input, input), { ...context, signal, emit });
  };
}
