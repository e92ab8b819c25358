import { AssayError, quote } from '#contract';
import type { ReadLimits } from './source.js';

const MEBIBYTE = 2 ** 20;

export const theFile = ({ name }: { name: string | null }): string =>
  name ? `The file ${quote(name)}` : 'The file';

export function noRowsError(file: { name: string | null }): AssayError {
  return new AssayError('EMPTY_FILE', `${theFile(file)} has no rows. Send a table with a header and rows.`);
}

export function checkColumnCount(
  file: { name: string | null },
  count: number,
  { columns }: ReadLimits,
): void {
  if (count <= columns) return;
  throw new AssayError(
    'TOO_LARGE',
    `${theFile(file)} has ${count} columns or more, and ${columns} are allowed. Send fewer, or raise ASSAY_MAX_COLUMNS.`,
  );
}

export function lineTooLongError(
  file: { name: string | null },
  line: number,
  { lineBytes }: ReadLimits,
): AssayError {
  return new AssayError(
    'TOO_LARGE',
    `${theFile(file)} has more than ${lineBytes / MEBIBYTE} MB in line ${line}. Check that it is a table, or raise ASSAY_MAX_LINE_MB.`,
  );
}

export function unpackedTooLargeError(
  file: { name: string | null },
  { unpackedBytes }: ReadLimits,
): AssayError {
  return new AssayError(
    'TOO_LARGE',
    `${theFile(file)} unpacks to more than ${unpackedBytes / MEBIBYTE} MB. Split it, or raise ASSAY_MAX_UNPACKED_MB.`,
  );
}

export function tooLargeForMemoryError(file: { name: string | null }, what: string, fix: string): AssayError {
  return new AssayError(
    'TOO_LARGE',
    `${theFile(file)} ${what} too large to read in memory. ${fix}, or raise ASSAY_COMPUTE_MEMORY_MB.`,
  );
}

export const commentedJsonError = (file: { name: string | null }): AssayError =>
  new AssayError(
    'UNREADABLE_FILE',
    `${theFile(file)} holds JSON under a comment or a code fence, which JSON does not allow. Remove those lines.`,
  );
