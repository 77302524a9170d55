import { defineStore } from 'pinia';
import { call } from '../service/connection.ts';
import type { TimedResult } from '../service/types.ts';
import { byPosition } from './by-position.ts';

export const useVerifications = defineStore('verifications', () => ({
  of: byPosition<TimedResult>((request, signal, { report }) =>
    call('option.verify', request, { signal, onEvent: ({ progress }) => report(progress) }),
  ),
}));
