import type { Watch } from '../pool/pool.ts';
import type { Caller } from './handler.ts';

/** For a call whose events are its progress. */
export function watching({ signal, emit }: Caller<{ progress: number }>): Watch {
  return { signal, onProgress: (progress) => emit({ progress }) };
}
