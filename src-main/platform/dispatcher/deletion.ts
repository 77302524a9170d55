/** The handler that every kind of thing shares for being deleted. */
import { z } from 'zod';
import type { DeletableKind } from '../database/api.ts';
import { setDeleted } from '../database/rows.ts';
import { id } from '../validation.ts';
import type { Resources } from './handler.ts';

export const byId = z.strictObject({ id });

export function deletion(kind: DeletableKind) {
  return {
    input: byId,
    run(input: { id: number }, { db }: Pick<Resources, 'db'>): null {
      setDeleted(db, kind, input.id, true);
      return null;
    },
  };
}
