import { z } from 'zod';
import { setDeleted, type Kind } from '../storage/rows.ts';
import { id } from '../validation.ts';
import type { Resources } from './handler.ts';

export const byId = z.strictObject({ id });

export function deletion(kind: Kind) {
  return {
    input: byId,
    run(input: { id: number }, { db }: Resources): null {
      setDeleted(db, kind, input.id, true);
      return null;
    },
  };
}
