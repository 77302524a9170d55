/** The IPC channel between the page and the service. */
export const CHANNEL = 'frontfix';

/** The one by which the page offers a file to save. */
export const SAVE_CHANNEL = 'frontfix:save';
