/** What an import must satisfy, whether the app or the command line asks for it. */
import { z } from 'zod';
import { fileBytes, readOptions } from '../../platform/tables/options.ts';
import { currency, id, name } from '../../platform/validation.ts';

export const importRequest = z.strictObject({
  file: fileBytes,
  portfolio: name,
  currency: currency.optional(),
  accounts: z.array(z.string()).optional(),
  calibrationId: id.optional(),
  options: readOptions.optional(),
});
