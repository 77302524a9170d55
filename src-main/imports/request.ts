/** What an import must satisfy, whether the app or the command line asks for it. */
import { z } from 'zod';
import { currency } from '../book/terms.ts';
import { fileBytes, readOptions } from '../tables/options.ts';
import { id, name } from '../validation.ts';

export const importRequest = z.strictObject({
  file: fileBytes,
  portfolio: name,
  currency: currency.optional(),
  accounts: z.array(z.string()).optional(),
  calibrationId: id.optional(),
  options: readOptions.optional(),
});
