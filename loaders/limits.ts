import { InputError } from "../model/core/errors.js";

const MB = 2 ** 20;

/** Of one file, packed or unpacked. Thirty years of hourly rows for twenty stations take a quarter of it. */
export const MAX_FILE_BYTES = 1024 * MB;
/** Of a format that is read as one text: just under the longest string that the JavaScript engine can hold. */
export const MAX_TEXT_BYTES = 500 * MB;
/** Of the XML in an xlsx file, which is parsed at once: about a million rows of five columns. */
export const MAX_WORKBOOK_BYTES = 256 * MB;
/** Of all that one archive holds. Its members are unpacked one at a time. */
export const MAX_ARCHIVE_BYTES = 8192 * MB;
export const MAX_ARCHIVE_MEMBERS = 50_000;
export const MAX_ARCHIVE_DEPTH = 3;

export function checkBytes(what: string, bytes: number, limit: number): void {
  if (bytes > limit)
    throw new InputError(`${what} over ${limit / MB} MB, which is the limit. Split it into several files.`);
}
