import type { Method } from '../method.ts';

export const frontFixed = { name: 'front-fixed', objection: () => 'is not in this release' } as unknown as Method;
