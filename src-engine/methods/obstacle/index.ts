import type { Method } from '../method.ts';

export const obstacle = { name: 'obstacle', objection: () => 'is not built yet' } as unknown as Method;
