/** QuantLib, through its Python binding and driver.py. */
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JobInput } from '../../src-engine/index.ts';
import type { Timing } from './timing.ts';

export interface Grid {
  /** Along each axis. */
  nodes: number;
  steps: number;
}

export interface DampedGrid extends Grid {
  /** Implicit steps next to the expiry. */
  damping: number;
}

export interface Priced {
  prices: number[];
  /** For all the jobs. */
  timing: Timing;
  /** The part of it that is Python's. */
  overhead: Timing;
}

interface Tasks {
  baskets: { input: { jobs: JobInput[]; grid: Grid }; answer: Priced };
  vanillas: { input: { jobs: JobInput[]; scheme: 'fastScheme' | 'highPrecisionScheme' }; answer: Priced };
  dividends: { input: { jobs: JobInput[]; grid: DampedGrid }; answer: Priced };
  firstWithin: {
    input: { jobs: JobInput[]; references: number[]; error: number; grids: DampedGrid[] };
    answer: number;
  };
}

export interface QuantLib {
  version: string;
  run<Task extends keyof Tasks>(task: Task, input: Tasks[Task]['input']): Tasks[Task]['answer'];
}

/** Debian's package serves the system's Python, which need not be the first on the path. */
const PYTHONS = ['/usr/bin/python3', 'python3', 'python'];
const INSTALL_TIMEOUT_MS = 300_000;
const LARGEST_ANSWER = 1 << 26;

function withPython(python: string): QuantLib | undefined {
  const probe = spawnSync(python, ['-c', 'import QuantLib; print(QuantLib.__version__)'], { encoding: 'utf8' });
  if (probe.status !== 0) return undefined;
  return {
    version: probe.stdout.trim(),
    run<Task extends keyof Tasks>(task: Task, input: Tasks[Task]['input']) {
      const { status, stdout, stderr } = spawnSync(python, [join(import.meta.dirname, 'driver.py')], {
        input: JSON.stringify({ task, input }),
        encoding: 'utf8',
        maxBuffer: LARGEST_ANSWER,
      });
      if (status !== 0) throw new Error(`QuantLib failed at "${task}":\n${stderr}`);
      return JSON.parse(stdout) as Tasks[Task]['answer'];
    },
  };
}

function installWithApt(): void {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  console.error('Installing quantlib-python…');
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const options: SpawnSyncOptions = { stdio: ['ignore', 2, 2], timeout: INSTALL_TIMEOUT_MS, env };
  spawnSync('apt-get', ['update', '-qq'], options);
  spawnSync('apt-get', ['install', '-qq', '-y', '--no-install-recommends', 'quantlib-python'], options);
}

/** Installs it first if need be, and if we may. */
export function openQuantLib(): QuantLib {
  const chosen = process.env.FRONTFIX_PYTHON;
  const find = (): QuantLib | undefined => (chosen ? [chosen] : PYTHONS).map(withPython).find(Boolean);
  let found = find();
  if (!found && chosen) throw new Error(`FRONTFIX_PYTHON is "${chosen}": it must be a Python that can import QuantLib`);
  if (!found) {
    installWithApt();
    found = find();
  }
  if (found) return found;
  throw new Error(
    'The benchmark needs QuantLib for Python, and it could not be installed. Install it (on Debian: sudo apt-get ' +
      'install quantlib-python), or set FRONTFIX_PYTHON to a Python that has it.',
  );
}
