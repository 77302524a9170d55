import type { Method } from '../method.ts';

export const integral = { name: 'integral', objection: () => 'is not built yet' } as unknown as Method;
