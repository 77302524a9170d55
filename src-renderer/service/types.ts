/** The service's types, which the screens import from here. */
export type * from '../../src-main/api.ts';
