import type { Method } from '../method.ts';

export const regression = { name: 'regression', objection: () => 'is not built yet' } as unknown as Method;
