/** The renderer's one link to the rest of the project: the service's types. */
export type * from '../../src-main/api.ts';
