import type { Method } from '../method.ts';

export const layer = { name: 'layer', objection: () => 'is not in this release' } as unknown as Method;
