/** A service for a window, which opens on a damaged database too and then offers the ways to get going again. */
import type { InputOf } from '../api.ts';
import { BUILT } from '../installation.ts';
import { DamagedDatabase } from '../storage/faults.ts';
import { validated } from '../validation.ts';
import type { Home } from '../workspace/workspace.ts';
import { openService, type Service, type ServiceOptions } from './service.ts';
import { recoveryHandlers, type RecoveryCall } from './workspace.ts';

function tryOpening(options: ServiceOptions): Service | DamagedDatabase {
  try {
    return openService(options);
  } catch (error) {
    if (error instanceof DamagedDatabase) return error;
    throw error;
  }
}

function recover<Name extends RecoveryCall>(name: Name, input: InputOf<Name>, home: Home) {
  const handler = recoveryHandlers[name];
  return handler.run(validated(handler.input, input), home);
}

export function openRecoverableService(options: ServiceOptions): Service {
  const home = { dataDir: options.dataDir, migrations: (options.files ?? BUILT).migrations, db: null };
  let opened = tryOpening(options);
  return {
    async call(name, input, caller) {
      // The last call, or another process, may have mended it.
      if (opened instanceof DamagedDatabase) opened = tryOpening(options);
      if (!(opened instanceof DamagedDatabase)) return opened.call(name, input, caller);
      if (!Object.hasOwn(recoveryHandlers, name)) throw opened;
      return recover(name as RecoveryCall, input as InputOf<RecoveryCall>, home);
    },
    async close() {
      if (!(opened instanceof DamagedDatabase)) await opened.close();
    },
  };
}
