import type { Command } from 'commander';

export function declareImport(_program: Command): void {}
