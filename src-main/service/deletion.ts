import { z } from 'zod';
import type { DeletableKind } from '../api.ts';
import { listDeleted } from '../storage/deleted.ts';
import { setDeleted } from '../storage/rows.ts';
import { id, label } from '../validation.ts';
import { DELETABLE_KINDS } from '../workspace/kinds.ts';
import { undelete } from '../workspace/undelete.ts';
import type { Handlers, Resources } from './handler.ts';

export const byId = z.strictObject({ id });

export function deletion(kind: DeletableKind) {
  return {
    input: byId,
    run(input: { id: number }, { db }: Resources): null {
      setDeleted(db, kind, input.id, true);
      return null;
    },
  };
}

export const deletedHandlers: Handlers<'deleted'> = {
  'deleted.list': {
    input: z.strictObject({ search: label.optional() }),
    run: ({ search }, { db }) => listDeleted(db, search),
  },
  'deleted.restore': {
    input: z.strictObject({ kind: z.enum(DELETABLE_KINDS), ids: z.array(id).min(1, 'must not be empty') }),
    run({ kind, ids }, { db }) {
      undelete(db, kind, ids);
      return null;
    },
  },
};
