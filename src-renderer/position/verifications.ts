/** Each position's verification. They are kept here so that one goes on while the trader looks elsewhere. */
import { defineStore } from 'pinia';
import { call } from '../service/connection.ts';
import { createLatest, type Latest } from '../service/latest.ts';
import type { OptionRequest, TimedResult } from '../service/types.ts';

export const useVerifications = defineStore('verifications', () => {
  const byPosition = new Map<number, Latest<OptionRequest, TimedResult>>();

  function of(positionId: number) {
    const verification =
      byPosition.get(positionId) ??
      createLatest<OptionRequest, TimedResult>((request, signal, { report }) =>
        call('option.verify', request, { signal, onEvent: ({ progress }) => report(progress) }),
      );
    byPosition.set(positionId, verification);
    return verification;
  }

  return { of };
});
