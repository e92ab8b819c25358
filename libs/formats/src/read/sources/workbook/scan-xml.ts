import { AssayError } from '#contract';
import { damagedError, isSystemError } from '../../common/archive-errors.js';
import { theFile } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { parseXml, type XmlHandler } from './xml.js';

/** An escaped character takes several bytes of XML. */
const MARKUP_ALLOWANCE = 8;
const MIN_PENDING_BYTES = 2 ** 20;

export const cellTooLongError = ({ file, limits }: FileContext): AssayError =>
  new AssayError(
    'TOO_LARGE',
    `${theFile(file)} has a cell of more than ${limits.lineBytes / 2 ** 20} MB. Shorten it, or raise ASSAY_MAX_LINE_MB.`,
  );

/** Yields after each chunk, so that the caller can take what the handler has collected. */
export async function* scanXml(
  context: FileContext,
  chunks: AsyncIterable<Buffer>,
  handler: XmlHandler,
): AsyncGenerator<void> {
  const maxPendingBytes = Math.max(MIN_PENDING_BYTES, context.limits.lineBytes * MARKUP_ALLOWANCE);
  try {
    for await (const pendingBytes of parseXml(chunks, handler)) {
      if (pendingBytes > maxPendingBytes) throw cellTooLongError(context);
      yield;
    }
  } catch (error) {
    throw error instanceof AssayError || isSystemError(error)
      ? error
      : damagedError(context.file, 'a workbook', error);
  }
}
