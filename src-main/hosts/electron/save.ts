/** The page hands over a file's name and bytes, and the user chooses the place in the system's dialog. */
import { extname } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { messageOf } from '../../platform/errors.ts';
import { fileName } from '../../common/file-name.ts';
import { validated } from '../../platform/validation.ts';
import { writeWhole } from '../write-file.ts';

const KINDS: Record<string, string | undefined> = {
  csv: 'CSV table',
  xlsx: 'Excel workbook',
  pdf: 'PDF document',
  png: 'PNG image',
  frontfix: 'Frontfix workspace',
};

const extensionOf = (name: string): string => extname(name).slice(1);

const file = z.object({
  name: z
    .string()
    .refine((name) => Object.hasOwn(KINDS, extensionOf(name)), 'must end in .csv, .xlsx, .pdf, .png or .frontfix'),
  base64: z.string(),
});

/** Whether the file was saved. The user is shown any failure. */
export async function saveAs(window: BrowserWindow, message: unknown): Promise<boolean> {
  try {
    const { name, base64 } = validated(file, message);
    const extension = extensionOf(name);
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: fileName(name.slice(0, -extname(name).length), extname(name)),
      filters: [{ name: KINDS[extension] ?? extension, extensions: [extension] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return false;
    await writeWhole(filePath, Buffer.from(base64, 'base64'));
    return true;
  } catch (error) {
    dialog.showErrorBox('The file was not saved', messageOf(error));
    return false;
  }
}
