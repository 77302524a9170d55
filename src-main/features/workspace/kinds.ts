import type { DeletableKind } from '../../platform/database/api.ts';

/** Apart from the code that restores them, so that the command line can list them without loading it. */
export const DELETABLE_KINDS: DeletableKind[] = ['portfolio', 'position', 'calibration', 'scenario', 'run'];
