import { ServiceError } from '../../../platform/errors.ts';

/** The files were read, but cannot be fitted as asked. What they hold can still be shown. */
export class Unfit extends ServiceError {
  constructor(reason: string) {
    super('bad-file', reason);
  }
}
