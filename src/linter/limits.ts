export const MAX_FILE_BYTES = 4 * 2 ** 20;

export const TOO_LARGE = `it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`;

/** How much of a file is read to tell its kind. */
export const HEAD_BYTES = 4096;
