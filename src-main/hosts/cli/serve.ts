import { openRecoverableService, openService } from '../../app.ts';
import { BUILT } from '../../platform/installation.ts';
import { dataFolder } from '../data-dir.ts';
import { serve } from '../loopback/server.ts';

export interface AppOptions {
  dataDir?: string;
  workers?: number;
  port?: number;
  recover?: true;
}

export function onStopSignal(listener: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, listener);
}

/** Prints the address, and serves until it is told to stop. */
export async function serveCommand(options: AppOptions, onReady?: (url: string) => Promise<void>): Promise<void> {
  const stopped = new Promise<void>((resolve) => onStopSignal(resolve));
  const open = options.recover ? openRecoverableService : openService;
  const service = open({ dataDir: dataFolder(options.dataDir), workers: options.workers });
  try {
    const server = await serve(service, BUILT.pages, options.port);
    process.stdout.write(`${server.url}\n`);
    await onReady?.(server.url);
    await stopped;
    await server.close();
  } finally {
    await service.close();
  }
}
